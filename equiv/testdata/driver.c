/* Runs two versions of a generated function on one input, and tells whether they did the same. */
#include <setjmp.h>
#include <signal.h>
#include <stdarg.h>

typedef long function(int, int, unsigned, signed char, long, double, float, int *, struct link *);
enum outcome { SAME, DIFFERENT, OLD_UNDEFINED, NEW_UNDEFINED };

static int a, b, *p, cells[3][64], results[4096], events, meddles;
static unsigned u;
static signed char c;
static long w;
static double x;
static float y;
static struct link *l, links[2][32];
static unsigned long seen;
static sigjmp_buf trapped;

static void see(const void *bytes, size_t size) {
    for (size_t i = 0; i < size; i++) seen = seen * 1000003 + ((const unsigned char *)bytes)[i] + 1;
}

/* An event may read and change all that it can reach. A counterexample has it do neither. */
static void event(long what) {
    see(&what, sizeof what);
    if (!meddles) return;
    see(cells, sizeof cells);
    g += seen % 3, p[1] ^= seen % 5, l->v += seen % 2;
}

void emit(long n) { event(1), event(n); }
int take(void) { return event(2), meddles ? seen % 9 : results[++events % 4096]; }
void touch(int *q) {
    int *first = cells[0];
    event(3), event(first <= q && q < first + 3 * 64 ? q - first : -1);
    if (meddles) event(*q), *q = seen % 7;
}

static int print(const char *format, ...) {
    char text[100];
    va_list args;
    va_start(args, format);
    see(text, vsnprintf(text, sizeof text, format, args));
    va_end(args);
    return 0;
}

static void trap(int number) { siglongjmp(trapped, number); }

static void reset(void) {
    memset(cells, 0, sizeof cells), memset(links, 0, sizeof links), memset(results, 0, sizeof results);
    a = b = u = c = w = x = y = g = seen = events = meddles = 0;
    p = cells[0] + 32, l = links[0] + 16;
    l->data = cells[1] + 32, l->next = links[1] + 16;
}

static long number(void) { return rand() % (1 << (3 + rand() % 2 * (rand() % 28))) - 3; }

static int seed;
static void sample(void) {
    srand(seed);
    a = number(), b = number(), u = number(), c = number(), w = number(), x = number() / 8.0, y = number() / 3.0, g = number();
    for (int i = 0; i < 4; i++) p[i] = number(), l->data[i] = number();
    l->v = number(), l->next->v = number(), meddles = 1;
    if (rand() % 3 == 0) l->next = l;
    if (rand() % 3 == 0) l->data = p + rand() % 2;
}

static enum outcome compare(function *before, function *after, void input(void)) {
    static unsigned long outcomes[2];
    signal(SIGILL, trap), signal(SIGTRAP, trap), signal(SIGFPE, trap), signal(SIGSEGV, trap);
    for (volatile int side = 0; side < 2; side++) {
        reset(), input();
        if (sigsetjmp(trapped, 1)) return OLD_UNDEFINED + side;
        long result = (side ? after : before)(a, b, u, c, w, x, y, p, l);
        see(&result, sizeof result), see(&g, sizeof g), see(cells, sizeof cells), see(links, sizeof links);
        outcomes[side] = seen;
    }
    return outcomes[0] != outcomes[1];
}

static void expect_equivalent(const char *name, function *before, function *after) {
    for (seed = 1; seed <= 300; seed++)
        if (compare(before, after, sample) == DIFFERENT) {
            printf("%s is different for the seed %d\n", name, seed);
            return;
        }
}

static void expect_different(const char *name, function *before, function *after, void input(void)) {
    enum outcome outcome = compare(before, after, input);
    if (outcome == SAME || outcome == OLD_UNDEFINED) printf("%s is not different: %d\n", name, outcome);
}

static void check(void);
int main(void) { check(); }

#define printf print
#define puts(text) print("%s\n", text)
#define putchar(character) print("%c", character)
