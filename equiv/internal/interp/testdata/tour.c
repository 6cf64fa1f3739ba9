#include <assert.h>
#include <ctype.h>
#include <float.h>
#include <inttypes.h>
#include <limits.h>
#include <math.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#ifndef SIZE
#define SIZE 4
#endif
#define MAX(a, b) ((a) > (b) ? (a) : (b))
#define COUNT(a) (sizeof (a) / sizeof *(a))
#define SHOW(e) printf("%s = %ld\n", #e, (long)(e))
#define SWAP(type, a, b) do { \
        type swap_##a = a; a = b; b = swap_##a; \
    } while (0)
#define SAY(format, ...) printf(format "\n", ##__VA_ARGS__)
#define total total
#if defined(SIZE) && SIZE > 10
#error it's too large
#elif SIZE == 2 + 2 && !defined UNKNOWN
#define MODE "four"
#else
#define MODE "other"
#endif

typedef enum { RED, GREEN = 5, BLUE, } colour;
typedef struct point { int x, y; } point, *point_ref;
typedef struct shape shape;
struct shape { char tag; point corner[2]; double weight; shape *next; };
typedef int row[3];

static const char *const names[] = {"zero", "one", [3] = "th" "ree"};
static shape square = {'s', {{0, 0}, [1].y = 2}, .weight = 1.5};
int grid[][3] = {1, 2, 3, 4, 5};
int *middle = &grid[1][1];
extern long total;
long total = 1L << 40;

static inline point add(point a, point b) { return (point){a.x + b.x, .y = a.y + b.y}; }
static void bump(point_ref p, int by[static 1]) { p->x += *by, (*p).y--; }
static int next(void) { static int n = 10; return n++; }
static bool odd(unsigned);
static bool even(unsigned n) { return n == 0 || odd(n - 1); }
static bool odd(unsigned n) { return n != 0 && even(n - 1); }

static int sum(const row *rows, size_t n) {
    int s = 0;
    for (const row *r = rows; r < rows + n; r++)
        for (int i = 0; i < 3; ++i) s += (*r)[i];
    return s;
}

static const char *name(colour c) {
    switch (c) {
    case RED: return "red";
    default: c = BLUE;
    case GREEN: { break; }
    }
    return c == BLUE ? "blue" : "green";
}

int main(void) {
    SAY(MODE);
    SAY("%s %s %s %s", names[3], name(RED), name(GREEN), name(9));
    SHOW(MAX(MAX(1, SIZE), 3));
    SHOW(COUNT(names) + COUNT(grid) + sizeof(shape) + sizeof "abc");
    SHOW(-7 / 2 * 10 + -7 % 2);
    SHOW(-1 < 1u);
    SHOW(-1L < 1u);
    SHOW(0xffffffff + 1);
    SHOW(4294967295 + 1);
    SHOW((uint8_t)300 + (int8_t)200 + (bool)0.5 + 010 + 0b11);
    SHOW('\n' + '\x41' + '\377' + '\0');
    SHOW(-9 >> 1 ^ 1 << 4 | 3 & 6);
    SHOW(UINT64_MAX / 3 >> 1);
    SHOW(1 ? 2 : 0 ? 3 : 4);
    SHOW(sum(grid, 2) + *middle + 1[grid[0]] + (middle - grid[1]));
    SHOW(even(10) + total);
    next();
    SHOW(next());

    int a = 1, b = 2, n = 3, varying[n];
    SWAP(int, a, b);
    for (int i = n; i--;) varying[i] = a <<= 1;
    unsigned char small = 250;
    small += 10;
    small /= 0.5;
    SAY("%d %d %d %u", varying[0], varying[2], b, small);

    point p = add(square.corner[1], (point){3, 4}), q = p;
    bump(&p, &b);
    shape copy = square;
    copy.next = &square;
    copy.next->corner[0] = q;
    SAY("%d %d %d %d %c %g", p.x, p.y, add(p, q).y, square.corner[0].x, copy.tag, copy.weight);

    char word[8] = "Sooth", other[] = {"abc"};
    int cells[4];
    memset(cells, 0, sizeof cells);
    memcpy(cells + 1, grid[0], 2 * sizeof(int));
    memmove(word + 1, word, 5);
    for (char *c = word; *c; c++) *c = isupper(*c) ? tolower(*c) : toupper(*c);
    SAY("%s %zu %d %d %d", word, strlen(other), strcmp(word, other) > 0, cells[2], cells[3]);
    assert(abs(-3) == 3);

    float third = 1.0f / 3;
    double whole, fraction = modf(-2.75, &whole), mantissa = frexp(48, &n);
    uint32_t bits;
    memcpy(&bits, &third, sizeof bits);
    SAY("%.10f %.17g %" PRIx32 " %g %g %g %d", third, (double)third * 3, bits, whole, fraction, mantissa, n);
    SAY("%g %g %g %g %d %d", round(-2.5), fmod(7, -4), fmax(NAN, 1), sqrtf(2), isnan(0 * INFINITY) != 0, (int)-3.9);
    SAY("%g %g %g %#g %G %e %10.3f|%-8.0f|%+f %g", 1e5, 1e6, 1e-5, 2.0, DBL_MIN, 0.0, M_PI, 2.5, -0.0, -HUGE_VAL);
    SAY("%5d|%-5d|%05d|%+d|% d|%.3d|%#x|%#o|%hhu|%lu|%5.2s|%%|%c", 42, 42, -42, 42, 42, 7, 255, 8, 257, ULONG_MAX, word, 'z');
    fputs("done", stdout);
    putchar('\n');
}
