// Expat's settings. Every target is little-endian, and no workbook has a document type, so XML_DTD stays off.
#define BYTEORDER 1234
#define XML_CONTEXT_BYTES 1024
#define XML_GE 0

// The source of the random salt for its hash tables. On Windows it finds one by itself.
#if defined(__APPLE__)
#define HAVE_ARC4RANDOM_BUF 1
#elif !defined(_WIN32)
#define XML_DEV_URANDOM 1
#endif
