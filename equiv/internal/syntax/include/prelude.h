/* What precedes every file. The parser asks for the first declaration. */
int __predefined_declarator;
#define __extension__
#define __FUNCTION__ __func__
#define __PRETTY_FUNCTION__ __func__
#define __builtin_offsetof(type, member) ((unsigned long)&((type *)0)->member)
#define __builtin_va_arg(list, type) (*(type *)__builtin_va_next(list))
#define __builtin_types_compatible_p(first, second) __builtin_types_compatible((first *)0, (second *)0)
typedef struct { unsigned general, floating; void *stack, *registers; } __builtin_va_list[1];

/* The functions of ctype.h are wanted, and not a C library's tables. */
#define __NO_CTYPE 1
#define _DONT_USE_CTYPE_INLINE_ 1
#undef _FORTIFY_SOURCE

/* A file may use these without their headers, or declare them anew. */
typedef signed char int8_t;
typedef short int16_t;
typedef int int32_t;
typedef long int64_t, intptr_t, intmax_t, ptrdiff_t, ssize_t;
typedef unsigned char uint8_t;
typedef unsigned short uint16_t;
typedef unsigned uint32_t;
typedef unsigned long uint64_t, uintptr_t, uintmax_t, size_t;
typedef _Bool bool;
extern struct _IO_FILE *stdin, *stdout, *stderr;
