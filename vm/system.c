// The operating system, through POSIX. This file is compiled twice: for the library, and with VM_PROGRAM for the part
// that only the program may have, since a library leaves signals and the terminal to its host.
#ifndef _GNU_SOURCE
#define _DEFAULT_SOURCE // NOLINT: the C library's own switch, for flock() and madvise()
#endif

#include "system.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <pthread.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <sys/ioctl.h>
#include <sys/mman.h>
#include <sys/select.h>
#include <sys/stat.h>
#include <time.h>
#include <unistd.h>

#ifndef VM_PROGRAM

enum { MOST_THREADS = 64, TEMPORARY_NAME_TRIES = 1000 };

_Static_assert(VM_PATH_SIZE >= PATH_MAX, "realpath() writes up to PATH_MAX bytes");

double vm_seconds_now(void) {
  struct timespec now;
  clock_gettime(CLOCK_MONOTONIC, &now);
  return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

void vm_write_utc_now(char *text, size_t size) {
  time_t seconds = time(NULL);
  struct tm utc;
  if (!gmtime_r(&seconds, &utc) || !strftime(text, size, "%Y-%m-%dT%H:%M:%SZ", &utc)) *text = '\0';
}

unsigned vm_processor_count(void) {
  long count = sysconf(_SC_NPROCESSORS_ONLN);
  return count > 0 ? (unsigned)count : 1;
}

typedef struct {
  void (*work)(void *argument);
  void *argument;
  pthread_t thread;
} task;

static void *run_task(void *data) {
  const task *self = data;
  self->work(self->argument);
  return NULL;
}

void vm_run_together(void (*work)(void *argument), void *const *arguments, unsigned count) {
  task tasks[MOST_THREADS];
  unsigned started = 1;
  for (; started < count && started < MOST_THREADS; started++) {
    tasks[started] = (task){.work = work, .argument = arguments[started]};
    if (pthread_create(&tasks[started].thread, NULL, run_task, &tasks[started]) != 0) break;
  }
  work(arguments[0]);
  for (unsigned i = 1; i < started; i++) pthread_join(tasks[i].thread, NULL);
}

void vm_prepare_process_once(void (*prepare)(void)) {
  static pthread_once_t once = PTHREAD_ONCE_INIT;
  pthread_once(&once, prepare);
}

// Faulting in a large block page by page can take longer than parsing into it, so Linux is asked for 2 MiB pages.
void vm_expect_use(void *block, size_t size) {
#ifdef MADV_HUGEPAGE
  const size_t large_page = 2 << 20;
  if (!block || size < 2 * large_page) return;
  size_t lead = -(uintptr_t)block % large_page;
  (void)madvise((char *)block + lead, (size - lead) / large_page * large_page, MADV_HUGEPAGE);
#else
  (void)block;
  (void)size;
#endif
}

vm_file_kind vm_kind_of_file(const char *path) {
  struct stat file;
  if (stat(path, &file) == 0) return S_ISREG(file.st_mode) ? VM_REGULAR_FILE : VM_OTHER_FILE;
  return lstat(path, &file) == 0 ? VM_BROKEN_LINK : VM_MISSING;
}

bool vm_resolve_path(const char *path, char *resolved) { return realpath(path, resolved) != NULL; }

bool vm_folder_of(const char *path, char *folder) {
  const char *slash = strrchr(path, '/');
  int length = snprintf(folder, VM_PATH_SIZE, "%.*s.", slash ? (int)(slash - path) + 1 : 0, path);
  return length > 0 && length < VM_PATH_SIZE;
}

static bool are_same(const struct stat *one, const struct stat *other) {
  return one->st_dev == other->st_dev && one->st_ino == other->st_ino;
}

bool vm_are_same_file(const char *one, const char *other) {
  struct stat first, second;
  return stat(one, &first) == 0 && stat(other, &second) == 0 && are_same(&first, &second);
}

// If a standard stream is closed, a new file would take its number, and get whatever is printed.
static int open_descriptor(const char *path, int flags) {
  int file = open(path, flags | O_CLOEXEC, 0666);
  if (file < 0 || file > STDERR_FILENO) return file;
  int moved = fcntl(file, F_DUPFD_CLOEXEC, STDERR_FILENO + 1), cause = errno;
  close(file);
  errno = cause;
  return moved;
}

int vm_open_file(const char *path, vm_access access) {
  return open_descriptor(path, access == VM_FOR_READING ? O_RDONLY : O_RDWR | O_CREAT | O_APPEND);
}

void vm_close_file(int file) { close(file); }

ptrdiff_t vm_read_file(int file, char *bytes, size_t room) { return read(file, bytes, room); }

int64_t vm_file_size(int file) {
  struct stat opened;
  return fstat(file, &opened) == 0 && S_ISREG(opened.st_mode) ? opened.st_size : -1;
}

bool vm_is_named(int file, const char *path) {
  struct stat opened, named;
  return fstat(file, &opened) == 0 && stat(path, &named) == 0 && are_same(&opened, &named);
}

bool vm_lock_file(int file) { return flock(file, LOCK_EX | LOCK_NB) == 0; }

static bool write_durably(int file, const char *bytes, size_t length) {
  while (length) {
    ssize_t written = write(file, bytes, length);
    if (written < 0 && errno == EINTR) continue;
    if (written <= 0) return false;
    bytes += written;
    length -= (size_t)written;
  }
  return fsync(file) == 0;
}

bool vm_append_durably(int file, int64_t size, const char *bytes, size_t length) {
  if (ftruncate(file, size) == 0 && write_durably(file, bytes, length)) return true;
  int cause = errno;
  if (ftruncate(file, size) == 0) fsync(file);
  errno = cause;
  return false;
}

void vm_sync_folder_of(const char *path) {
  char folder[VM_PATH_SIZE];
  int descriptor = vm_folder_of(path, folder) ? open_descriptor(folder, O_RDONLY | O_DIRECTORY) : -1;
  if (descriptor < 0) return;
  fsync(descriptor);
  close(descriptor);
}

static int open_temporary(const char *target, char *name, size_t size) {
  int file = -1;
  for (unsigned attempt = 0; attempt < TEMPORARY_NAME_TRIES; attempt++) {
    (void)snprintf(name, size, "%s.%ld-%u.tmp", target, (long)getpid(), attempt);
    file = open_descriptor(name, O_WRONLY | O_CREAT | O_EXCL);
    if (file >= 0 || errno != EEXIST) break;
  }
  return file;
}

bool vm_replace_file(const char *path, const char *bytes, size_t length) {
  char resolved[VM_PATH_SIZE], temporary[VM_PATH_SIZE + 32];
  struct stat old;
  bool exists = stat(path, &old) == 0;
  if (exists && (!(old.st_mode & 0222) || access(path, W_OK) != 0)) {
    errno = EACCES;
    return false;
  }
  const char *target = exists && vm_resolve_path(path, resolved) ? resolved : path;
  int file = open_temporary(target, temporary, sizeof temporary);
  if (file < 0) return false;
  if (exists) fchmod(file, old.st_mode & 0777);
  bool done = write_durably(file, bytes, length) && rename(temporary, target) == 0;
  int cause = errno;
  close(file);
  if (done)
    vm_sync_folder_of(target);
  else
    unlink(temporary);
  errno = cause;
  return done;
}

#else

enum { USUAL_COLUMNS = 80 };

int vm_terminal_columns(int descriptor) {
  struct winsize size;
  if (!isatty(descriptor)) return 0;
  return ioctl(descriptor, TIOCGWINSZ, &size) == 0 && size.ws_col ? size.ws_col : USUAL_COLUMNS;
}

void vm_catch_interrupts(void (*handler)(int signal_number)) {
  struct sigaction action = {.sa_handler = handler ? handler : SIG_DFL};
  sigaction(SIGINT, &action, NULL);
}

void vm_catch_resumes(void (*handler)(int signal_number)) {
  sigaction(SIGCONT, &(struct sigaction){.sa_handler = handler, .sa_flags = SA_RESTART}, NULL);
}

void vm_survive_write_failures(void) { (void)signal(SIGXFSZ, SIG_IGN); }

static volatile sig_atomic_t has_pipe_closed;

static void note_closed_pipe(int signal_number) {
  (void)signal_number;
  has_pipe_closed = 1;
}

// Unlike an ignored signal, a handler is not passed on to other programs.
void vm_survive_closed_pipes(void) { sigaction(SIGPIPE, &(struct sigaction){.sa_handler = note_closed_pipe}, NULL); }

bool vm_has_pipe_closed(void) { return has_pipe_closed; }

// The signals that the editor handles are blocked except inside pselect(), so none can slip in between the check and
// the wait.
bool vm_wait_for_input(bool (*is_interrupted)(void)) {
  sigset_t interrupt, before;
  sigemptyset(&interrupt);
  static const int handled[] = {SIGINT, SIGTSTP, SIGTERM, SIGHUP, SIGQUIT, SIGWINCH, SIGCONT};
  for (size_t i = 0; i < sizeof handled / sizeof handled[0]; i++) sigaddset(&interrupt, handled[i]);
  sigprocmask(SIG_BLOCK, &interrupt, &before);
  int ready = 0;
  while (ready <= 0 && !is_interrupted()) {
    fd_set input;
    FD_ZERO(&input);
    FD_SET(STDIN_FILENO, &input);
    ready = pselect(STDIN_FILENO + 1, &input, NULL, NULL, NULL, &before);
    if (ready < 0 && errno != EINTR) break;
  }
  sigprocmask(SIG_SETMASK, &before, NULL);
  return ready > 0;
}

// Each is opened the wrong way round, so that using it fails as it did when it was closed.
void vm_occupy_standard_streams(void) {
  for (int stream = STDIN_FILENO; stream <= STDERR_FILENO; stream++)
    if (fcntl(stream, F_GETFD) < 0) (void)open("/dev/null", stream == STDIN_FILENO ? O_WRONLY : O_RDONLY);
}

int vm_divert_output(void) {
  int saved = fcntl(STDOUT_FILENO, F_DUPFD_CLOEXEC, STDERR_FILENO + 1);
  dup2(STDERR_FILENO, STDOUT_FILENO);
  return saved;
}

void vm_restore_output(int saved) {
  dup2(saved, STDOUT_FILENO);
  close(saved);
}

void vm_make_private_folder(const char *path) { mkdir(path, 0700); }

#endif
