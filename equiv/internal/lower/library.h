int abs(int x) { return x < 0 ? -x : x; }
long labs(long x) { return x < 0 ? -x : x; }
long llabs(long x) { return x < 0 ? -x : x; }
long lround(double x) { return round(x); }
long llround(double x) { return round(x); }
long lrint(double x) { return rint(x); }
int isnan(double x) { return x != x; }
int isinf(double x) { return x - x == 0 ? 0 : (x > 0) - (x < 0); }
int isfinite(double x) { return x - x == 0; }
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
int ispunct(int c) { return isprint(c) && c != ' ' && !isalnum(c); }
int tolower(int c) { return isupper(c) ? c + 32 : c; }
int toupper(int c) { return islower(c) ? c - 32 : c; }
size_t strlen(const char *s) { size_t n = 0; while (s[n]) n++; return n; }
int strcmp(const char *s, const char *t) { long i = 0; while (s[i] && s[i] == t[i]) i++; return (unsigned char)s[i] - (unsigned char)t[i]; }
int strncmp(const char *s, const char *t, size_t n) { size_t i = 0; while (i < n && s[i] && s[i] == t[i]) i++; return i < n ? (unsigned char)s[i] - (unsigned char)t[i] : 0; }
char *strcpy(char *to, const char *from) { for (long i = 0; (to[i] = from[i]); i++); return to; }
T *memcpy(T *to, T *from, size_t size) { for (size_t i = 0; i < size / sizeof(T); i++) to[i] = from[i]; return to; }
T *memmove(T *to, T *from, size_t size) { size_t n = size / sizeof(T); if (n) { T saved[n]; memcpy(saved, from, n * sizeof(T)); memcpy(to, saved, n * sizeof(T)); } return to; }
T *memset(T *to, int zero, size_t size) { for (size_t i = 0; i < size / sizeof(T); i++) to[i] = (T){0}; return to; }
T *fill_bytes(T *to, int byte, size_t size) { for (size_t i = 0; i < size; i++) to[i] = byte; return to; }
