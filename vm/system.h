// Every call to the operating system. vm/system/ has them for the library, and vm/cli/system/ those that only the
// program makes. Each folder has files for POSIX and for Windows. Paths are UTF-8 on every system.
// A function that fails gives false or -1, and leaves the cause in errno.
#ifndef VM_SYSTEM_H
#define VM_SYSTEM_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum { VM_PATH_SIZE = 4096, VM_STANDARD_INPUT = 0, VM_STANDARD_OUTPUT = 1, VM_STANDARD_ERROR = 2 };

// Time, threads and memory.

// Every thread that lifetest starts has this many bytes of stack, as is usual on Linux.
enum { VM_STACK_SIZE = 8 << 20, VM_MOST_THREADS = 64 };

// Seconds on a clock that is never set back.
double vm_seconds_now(void);

// The time in UTC, as ISO 8601.
void vm_write_utc_now(char *text, size_t size);

unsigned vm_processor_count(void);

// As lt_context.run_together. A thread that cannot be started is left out.
void vm_run_together(void (*work)(void *argument), void *const *arguments, unsigned count);

// Runs `prepare` on the first call in the process, and makes other threads wait for it.
void vm_prepare_process_once(void (*prepare)(void));

// Advises that a new block will soon be filled.
void vm_expect_use(void *block, size_t size);

// Why the last function failed, in words for the user.
const char *vm_failure_reason(void);

// Paths.

typedef enum { VM_MISSING, VM_BROKEN_LINK, VM_REGULAR_FILE, VM_OTHER_FILE } vm_file_kind;

vm_file_kind vm_kind_of_file(const char *path);

// The absolute path with every link followed, of a file that exists. `resolved` has VM_PATH_SIZE bytes.
// On Windows too its separator is "/", and its letters have the case that they have on the disk.
bool vm_resolve_path(const char *path, char *resolved);

// The folder that holds `path`, which need not exist itself. False if it does not fit in VM_PATH_SIZE bytes.
bool vm_folder_of(const char *path, char *folder);

bool vm_are_same_file(const char *one, const char *other);

// Writes beside the target and renames, so that a reader sees the old file or the whole new one. A read-only
// file is refused.
bool vm_replace_file(const char *path, const char *bytes, size_t length);

// Open files, by descriptor.

typedef enum { VM_FOR_READING, VM_FOR_APPENDING } vm_access;

// Appending makes the file if need be.
int vm_open_file(const char *path, vm_access access);
void vm_close_file(int file);

// The bytes read, 0 at the end, or -1. With errno EINTR a signal came first, and the call may be repeated.
ptrdiff_t vm_read_file(int file, char *bytes, size_t room);

// -1 unless it is a regular file.
int64_t vm_file_size(int file);

bool vm_is_named(int file, const char *path);

// Against any other writer, until the file is closed. With errno EWOULDBLOCK another has it.
bool vm_lock_file(int file);

// Cuts the file to `size`, adds the bytes, and waits until they are on the disk. After a failure it is `size` long.
bool vm_append_durably(int file, int64_t size, const char *bytes, size_t length);

// Makes a new name in its folder survive a power cut.
void vm_sync_folder_of(const char *path);

// The terminal and signals. These belong to the program alone.

// 0 if the descriptor is no terminal.
int vm_terminal_columns(int descriptor);

// Writes UTF-8 to standard output or standard error, and flushes it. Gives false if the stream has failed.
bool vm_write_to_stream(int descriptor, const char *text, size_t length);

// Ctrl-C calls the handler from now on, or with NULL ends the program again. On Windows another thread calls it.
void vm_catch_interrupts(void (*handler)(int signal_number));

// A limit on the size of files is from now on an error like a full disk, and does not end the program.
void vm_survive_write_failures(void);

// A reader that goes away, as `head` does, no longer ends the program. The second says whether one has.
void vm_survive_closed_pipes(void);
bool vm_has_pipe_closed(void);

// Keeps any file, also one that a script or readline opens, from taking the place of a closed standard stream. On
// Windows it also makes the console show UTF-8 and colours, until the program ends.
void vm_prepare_standard_streams(void);

// Sends standard output to standard error. Gives a descriptor for the real one, which the second function restores.
int vm_divert_output(void);
void vm_restore_output(int saved);

// The rest serves readline, so Windows has none of it.

// The handler is called when a program that Ctrl-Z has stopped goes on.
void vm_catch_resumes(void (*handler)(int signal_number));

// Waits for a key. False if `is_interrupted` says so first, or the terminal is gone.
bool vm_wait_for_input(bool (*is_interrupted)(void));

// Makes a folder for its owner alone. It may exist already.
void vm_make_private_folder(const char *path);

#endif
