/* What precedes every file. The parser asks for the first declaration. */
int __predefined_declarator;
#define __extension__
#define __FILE_0 "__FILE__"
#define __FUNCTION__ __func__
#define __PRETTY_FUNCTION__ __func__
#define __builtin_offsetof(type, member) ((unsigned long)&((type *)0)->member)
#define __builtin_va_arg(list, type) (*(type *)__builtin_va_next(list, (type *)0))
#define __builtin_sadd_overflow(x, y, result) __builtin_add_overflow((int)(x), (int)(y), result)
#define __builtin_saddl_overflow(x, y, result) __builtin_add_overflow((long)(x), (long)(y), result)
#define __builtin_saddll_overflow(x, y, result) __builtin_add_overflow((long)(x), (long)(y), result)
#define __builtin_uadd_overflow(x, y, result) __builtin_add_overflow((unsigned int)(x), (unsigned int)(y), result)
#define __builtin_uaddl_overflow(x, y, result) __builtin_add_overflow((unsigned long)(x), (unsigned long)(y), result)
#define __builtin_uaddll_overflow(x, y, result) __builtin_add_overflow((unsigned long)(x), (unsigned long)(y), result)
#define __builtin_ssub_overflow(x, y, result) __builtin_sub_overflow((int)(x), (int)(y), result)
#define __builtin_ssubl_overflow(x, y, result) __builtin_sub_overflow((long)(x), (long)(y), result)
#define __builtin_ssubll_overflow(x, y, result) __builtin_sub_overflow((long)(x), (long)(y), result)
#define __builtin_usub_overflow(x, y, result) __builtin_sub_overflow((unsigned int)(x), (unsigned int)(y), result)
#define __builtin_usubl_overflow(x, y, result) __builtin_sub_overflow((unsigned long)(x), (unsigned long)(y), result)
#define __builtin_usubll_overflow(x, y, result) __builtin_sub_overflow((unsigned long)(x), (unsigned long)(y), result)
#define __builtin_smul_overflow(x, y, result) __builtin_mul_overflow((int)(x), (int)(y), result)
#define __builtin_smull_overflow(x, y, result) __builtin_mul_overflow((long)(x), (long)(y), result)
#define __builtin_smulll_overflow(x, y, result) __builtin_mul_overflow((long)(x), (long)(y), result)
#define __builtin_umul_overflow(x, y, result) __builtin_mul_overflow((unsigned int)(x), (unsigned int)(y), result)
#define __builtin_umull_overflow(x, y, result) __builtin_mul_overflow((unsigned long)(x), (unsigned long)(y), result)
#define __builtin_umulll_overflow(x, y, result) __builtin_mul_overflow((unsigned long)(x), (unsigned long)(y), result)
#define __builtin_types_compatible_p(first, second) __builtin_types_compatible((first *)0, (second *)0)
typedef struct { unsigned long *__next0, *__next1, __spare; } __builtin_va_list[1];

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

/* The attributes that GCC knows, and programs ask for. */
#define __has_attribute(name) __knows_##name
#define __knows_aligned 1
#define __knows___aligned__ 1
#define __knows_always_inline 1
#define __knows___always_inline__ 1
#define __knows_cleanup 1
#define __knows___cleanup__ 1
#define __knows_cold 1
#define __knows___cold__ 1
#define __knows_const 1
#define __knows___const__ 1
#define __knows_constructor 1
#define __knows___constructor__ 1
#define __knows_deprecated 1
#define __knows___deprecated__ 1
#define __knows_destructor 1
#define __knows___destructor__ 1
#define __knows_fallthrough 1
#define __knows___fallthrough__ 1
#define __knows_format 1
#define __knows___format__ 1
#define __knows_hot 1
#define __knows___hot__ 1
#define __knows_malloc 1
#define __knows___malloc__ 1
#define __knows_may_alias 1
#define __knows___may_alias__ 1
#define __knows_noinline 1
#define __knows___noinline__ 1
#define __knows_nonnull 1
#define __knows___nonnull__ 1
#define __knows_noreturn 1
#define __knows___noreturn__ 1
#define __knows_packed 1
#define __knows___packed__ 1
#define __knows_pure 1
#define __knows___pure__ 1
#define __knows_section 1
#define __knows___section__ 1
#define __knows_unused 1
#define __knows___unused__ 1
#define __knows_used 1
#define __knows___used__ 1
#define __knows_visibility 1
#define __knows___visibility__ 1
#define __knows_warn_unused_result 1
#define __knows___warn_unused_result__ 1
#define __knows_weak 1
#define __knows___weak__ 1
