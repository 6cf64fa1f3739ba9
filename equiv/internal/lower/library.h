int abs(int x) { return x < 0 ? -x : x; }
long labs(long x) { return x < 0 ? -x : x; }
long llabs(long x) { return x < 0 ? -x : x; }
long lround(double x) { return round(x); }
long llround(double x) { return round(x); }
long lrint(double x) { return rint(x); }
int isnan(double x) { return x != x; }
int isinf(double x) { return x - x == 0 ? 0 : (x > 0) - (x < 0); }
int isinf_sign(double x) { return isinf(x); }
int isfinite(double x) { return x - x == 0; }
int __fpclassify_from(int nan, int infinite, int normal, int subnormal, int zero, double x, double least) { return x != x ? nan : x == 0 ? zero : x - x != 0 ? infinite : fabs(x) < least ? subnormal : normal; }
int __isnormal_from(double x, double least) { return x - x == 0 && fabs(x) >= least; }
int isgreater(double x, double y) { return x > y; }
int isgreaterequal(double x, double y) { return x >= y; }
int isless(double x, double y) { return x < y; }
int islessequal(double x, double y) { return x <= y; }
int isunordered(double x, double y) { return x != x || y != y; }
int signbit(double x) { return copysign(1, x) < 0; }
double frexp(double x, int *e) { *e = x != 0 && x - x == 0 ? logb(x) + 1 : 0; return ldexp(x, -*e); }
double modf(double x, double *whole) { *whole = trunc(x); return copysign(x == *whole ? 0 : x - *whole, x); }
int isdigit(int c) { return '0' <= c && c <= '9'; }
int islower(int c) { return 'a' <= c && c <= 'z'; }
int isupper(int c) { return 'A' <= c && c <= 'Z'; }
int isalpha(int c) { return islower(c) || isupper(c); }
int isalnum(int c) { return isalpha(c) || isdigit(c); }
int isxdigit(int c) { return isdigit(c) || 'a' <= c && c <= 'f' || 'A' <= c && c <= 'F'; }
int isspace(int c) { return c == ' ' || '\t' <= c && c <= '\r'; }
int isprint(int c) { return ' ' <= c && c <= '~'; }
int isgraph(int c) { return ' ' < c && c <= '~'; }
int isblank(int c) { return c == ' ' || c == '\t'; }
int iscntrl(int c) { return 0 <= c && c < ' ' || c == 127; }
int isascii(int c) { return 0 <= c && c < 128; }
int ispunct(int c) { return isprint(c) && c != ' ' && !isalnum(c); }
int tolower(int c) { return isupper(c) ? c + 32 : c; }
int toupper(int c) { return islower(c) ? c - 32 : c; }
size_t strlen(const char *s) { size_t n = 0; while (s[n]) n++; return n; }
int strcmp(const char *s, const char *t) { long i = 0; while (s[i] && s[i] == t[i]) i++; return (unsigned char)s[i] - (unsigned char)t[i]; }
int strncmp(const char *s, const char *t, size_t n) { size_t i = 0; while (i < n && s[i] && s[i] == t[i]) i++; return i < n ? (unsigned char)s[i] - (unsigned char)t[i] : 0; }
char *strcpy(char *to, const char *from) { for (long i = 0; (to[i] = from[i]); i++); return to; }
size_t strnlen(const char *s, size_t limit) { size_t n = 0; while (n < limit && s[n]) n++; return n; }
char *stpcpy(char *to, const char *from) { long i = 0; while ((to[i] = from[i])) i++; return to + i; }
char *strncpy(char *to, const char *from, size_t n) { size_t i = 0; for (; i < n && from[i]; i++) to[i] = from[i]; for (; i < n; i++) to[i] = 0; return to; }
char *strcat(char *to, const char *from) { strcpy(to + strlen(to), from); return to; }
char *strncat(char *to, const char *from, size_t n) { char *end = to + strlen(to); size_t i = 0; for (; i < n && from[i]; i++) end[i] = from[i]; end[i] = 0; return to; }
int strcasecmp(const char *s, const char *t) { return strncasecmp(s, t, -1); }
int strncasecmp(const char *s, const char *t, size_t n) { for (size_t i = 0; i < n; i++) { int a = tolower((unsigned char)s[i]), b = tolower((unsigned char)t[i]); if (a != b || !a) return a - b; } return 0; }
char *strchr(const char *s, int c) { long i = 0; while (s[i] && s[i] != (char)c) i++; return s[i] == (char)c ? (char *)s + i : 0; }
char *strrchr(const char *s, int c) { long last = -1, i = 0; do if (s[i] == (char)c) last = i; while (s[i++]); return last < 0 ? 0 : (char *)s + last; }
char *strstr(const char *s, const char *part) { size_t n = strlen(part); for (long i = 0; ; i++) { if (!strncmp(s + i, part, n)) return (char *)s + i; if (!s[i]) return 0; } }
size_t strspn(const char *s, const char *set) { size_t n = 0; while (s[n] && strchr(set, s[n])) n++; return n; }
size_t strcspn(const char *s, const char *set) { size_t n = 0; while (!strchr(set, s[n])) n++; return n; }
char *strpbrk(const char *s, const char *set) { size_t n = strcspn(s, set); return s[n] ? (char *)s + n : 0; }
size_t wcslen(const int *s) { size_t n = 0; while (s[n]) n++; return n; }
int *wcschr(const int *s, int c) { long i = 0; while (s[i] && s[i] != c) i++; return s[i] == c ? (int *)s + i : 0; }
int memcmp(const void *p, const void *q, size_t n) { const unsigned char *s = p, *t = q; for (size_t i = 0; i < n; i++) if (s[i] != t[i]) return s[i] - t[i]; return 0; }
void *memchr(const void *p, int c, size_t n) { const unsigned char *s = p; for (size_t i = 0; i < n; i++) if (s[i] == (unsigned char)c) return (void *)(s + i); return 0; }
void *malloc(size_t size);
void free(void *p);
void *realloc(void *p, size_t size);
char *strdup(const char *s) { size_t n = strlen(s) + 1; char *copy = malloc(n); if (copy) memcpy(copy, s, n); return copy; }
char *strndup(const char *s, size_t limit) { size_t n = strnlen(s, limit); char *copy = malloc(n + 1); if (copy) { memcpy(copy, s, n); copy[n] = 0; } return copy; }
void *calloc(size_t count, size_t size) { void *p = size && count > -1ul / size ? 0 : malloc(count * size); if (p) memset(p, 0, count * size); return p; }
int __builtin_popcount(unsigned x) { int n = 0; for (int i = 0; i < 32; i++) n += x >> i & 1; return n; }
int __builtin_popcountl(unsigned long x) { return __builtin_popcount(x) + __builtin_popcount(x >> 32); }
int __builtin_popcountll(unsigned long x) { return __builtin_popcountl(x); }
int __builtin_parity(unsigned x) { return __builtin_popcount(x) & 1; }
int __builtin_clz(unsigned x) { int n = 0; for (int i = 1; i < 32; i++) n += x < 1u << i; return x ? n : 1 / (int)x; }
int __builtin_clzl(unsigned long x) { return x >> 32 ? __builtin_clz(x >> 32) : 32 + __builtin_clz(x); }
int __builtin_clzll(unsigned long x) { return __builtin_clzl(x); }
int __builtin_ctz(unsigned x) { int n = 0; for (int i = 1; i < 32; i++) n += x % (1u << i) == 0; return x ? n : 1 / (int)x; }
int __builtin_ctzl(unsigned long x) { return (unsigned)x ? __builtin_ctz(x) : 32 + __builtin_ctz(x >> 32); }
int __builtin_ctzll(unsigned long x) { return __builtin_ctzl(x); }
int ffs(int x) { return x ? __builtin_ctz(x) + 1 : 0; }
unsigned short __builtin_bswap16(unsigned short x) { return x % 256 * 256 + x / 256; }
unsigned __builtin_bswap32(unsigned x) { return x % 256 * 0x1000000 + x / 0x100 % 256 * 0x10000 + x / 0x10000 % 256 * 0x100 + x / 0x1000000; }
unsigned long __builtin_bswap64(unsigned long x) { return __builtin_bswap32(x) * 0x100000000ul + __builtin_bswap32(x >> 32); }
_Bool __checked_add(T *sum, T x, T y) { T s = (unsigned long)x + y; *sum = s; return y < 0 ? s > x : s < x; }
_Bool __checked_sub(T *difference, T x, T y) { T d = (unsigned long)x - y; *difference = d; return y < 0 ? d < x : d > x; }
_Bool __checked_mul(T *product, T x, T y) { T p = (unsigned long)x * y; *product = p; return sizeof(T) < 8 ? (unsigned long)x * y != (unsigned long)p : x < 0 && x == -1 ? y < 0 && p < 0 : x && p / x != y; }
void __builtin_unreachable(void) { int zero = 0; zero = 1 / zero; }
void __builtin_trap(void) { abort(); }
void memcpy(T *to, T *from, size_t size) { for (size_t i = 0; i < size / sizeof(T); i++) to[i] = from[i]; }
void memmove(T *to, T *from, size_t size) { size_t n = size / sizeof(T); if (n) { T saved[n]; for (size_t i = 0; i < n; i++) saved[i] = from[i]; for (size_t i = 0; i < n; i++) to[i] = saved[i]; } }
void memset(T *to, unsigned char zero, size_t size) { for (size_t i = 0; i < size / sizeof(T); i++) to[i] = (T){0}; }
void fill_bytes(T *to, unsigned char byte, size_t size) { for (size_t i = 0; i < size; i++) to[i] = byte; }
int toascii(int c) { return c & 127; }
void bzero(void *p, size_t n) { memset(p, 0, n); }
void bcopy(const void *from, void *to, size_t n) { memmove(to, from, n); }
int bcmp(const void *p, const void *q, size_t n) { return memcmp(p, q, n); }
void *mempcpy(void *to, const void *from, size_t n) { memcpy(to, from, n); return (char *)to + n; }
unsigned short htons(unsigned short x) { return __builtin_bswap16(x); }
unsigned short ntohs(unsigned short x) { return __builtin_bswap16(x); }
unsigned htonl(unsigned x) { return __builtin_bswap32(x); }
unsigned ntohl(unsigned x) { return __builtin_bswap32(x); }
int ffsl(long x) { return x ? __builtin_ctzl(x) + 1 : 0; }
int ffsll(long x) { return ffsl(x); }
int __builtin_parityl(unsigned long x) { return __builtin_popcountl(x) & 1; }
int __builtin_parityll(unsigned long x) { return __builtin_parityl(x); }
