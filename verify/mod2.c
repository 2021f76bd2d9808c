/* At an odd length m, list the solutions of f(x) f(1/x) = a(x) in F_2[x] / (x^m - 1). */
#include "verify.h"

enum { LANES = 1024 };
int cosets = 1;
Vector known_solution;

/* A field of that ring which reversal fixes, or two fields which it swaps. The u in it with
 * u(x) u(1/x) = 1 are the powers of `generator`, and `trace` is generator + 1 / generator. */
typedef struct { Word one, half, generator, trace; int64_t order; } Component;
/* The components that the fold does not have. The first has the greatest order, and is walked
 * in `lanes` stretches of `steps` powers. A stretch starts at `start`. */
typedef struct { int count, lanes; int64_t steps; Component component[N]; Word start[LANES]; } Ring;

/* Gaussian elimination: the sums of names whose columns add up to the target. It uses up both
 * arrays, which need room for one more. */
bool solve_linear_mod_2(Word *column, Word *name, int count, Word target, Solutions *out) {
    column[count] = target;
    name[count] = 0;
    out->dimension = 0;
    for (int i = 0; i < count; i++) {
        Word sum = column[i], sum_name = name[i], pivot = sum & -sum;
        if (!sum) out->basis[out->dimension++] = sum_name;
        for (int j = i + 1; j <= count; j++) {
            Word all = -(Word)((column[j] & pivot) != 0);
            column[j] ^= sum & all;
            name[j] ^= sum_name & all;
        }
    }
    out->point = name[count];
    return column[count] == 0;
}

Word reverse(Word w, int m) {
    Word reversed = w & 1;
    for (int i = 1; i < m; i++) reversed |= (w >> i & 1) << (m - i);
    return reversed;
}

static void add_products(Word *restrict sum, Word f, const Word *restrict g, int count, int m) {
    for (int s = 0; s < m; s++)
        if (f >> s & 1)
            for (int i = 0; i < count; i++) sum[i] ^= rotate(g[i], s, m);
}

static Word times(Word f, Word g, int m) {
    Word product = 0;
    add_products(&product, f, &g, 1, m);
    return product;
}

static Word power(const Component *c, int64_t exponent, int m) {
    if (exponent == 0) return c->one;
    Word root = power(c, exponent / 2, m), square = times(root, root, m);
    return exponent % 2 ? times(square, c->generator, m) : square;
}

static bool generates(const Component *c, int m) {
    if (times(c->generator, reverse(c->generator, m), m) != c->one) return false;
    if (power(c, c->order, m) != c->one) return false;
    for (int64_t q = 1; q * q <= c->order; q++)
        if (c->order % q == 0 &&
            (power(c, q, m) == c->one || (q > 1 && power(c, c->order / q, m) == c->one)))
            return false;
    return true;
}

/* Try sparse traces first, as they are quick to multiply by. u^2 + trace u = 1 is linear in u. */
static void find_generator(Component *c, int m) {
    for (Word low = 1;; low++) {
        Word column[N + 1], name[N + 1];
        Solutions roots;
        c->trace = low | reverse(low, m);
        for (int i = 0; i < m; i++) {
            name[i] = rotate(c->one, i, m);
            column[i] = times(name[i] ^ c->trace, name[i], m);
        }
        if (!solve_linear_mod_2(column, name, m, c->one, &roots)) continue;
        for (int i = -1; i < roots.dimension; i++) {
            c->generator = roots.point ^ (i < 0 ? 0 : roots.basis[i]);
            if (generates(c, m)) return;
        }
    }
}

/* The sums of x^s over the orbits of s -> 2s span the idempotents, so they separate the fields. */
static int split_into_fields(Word *field, int m) {
    int count = 1;
    field[0] = 1;
    for (int s = 1; s < m; s++) {
        Word orbit = 0;
        for (int r = s; !(orbit >> r & 1); r = 2 * r % m) orbit |= bit(r);
        for (int i = 0; i < count; i++) {
            Word part = times(field[i], orbit, m);
            if (part && part != field[i]) field[i] ^= field[count++] = part;
        }
    }
    return count;
}

static void prepare_ring(Ring *ring, int m, int d) {
    Word field[N];
    for (int i = split_into_fields(field, m) - 1; i >= 0; i--) {
        Word one = field[i], mirror = reverse(one, m), x = rotate(one, 1, m);
        if (rotate(one, d, m) == one || mirror < one) continue;
        int degree = 1;
        for (Word y = times(x, x, m); y != x; y = times(y, y, m)) degree++;
        Component c = {.one = one, .order = (INT64_C(1) << degree / 2) + 1};
        if (mirror != one) c = (Component){one ^ mirror, one, 0, 0, (INT64_C(1) << degree) - 1};
        c.order /= cosets;
        find_generator(&c, m);
        int place = c.order > ring->component[0].order ? 0 : ring->count;
        ring->component[ring->count++] = ring->component[0];
        ring->component[place] = c;
    }
    /* Rotations that keep the fold save a factor m / d, and at a prime reversal saves 2 more. */
    const Component *first = ring->component;
    int64_t needed = first->order / (m / d);
    if (d == 1 && cosets == 1) needed = needed / 2 + 1;
    ring->steps = (needed + LANES - 1) / LANES;
    ring->lanes = (needed + ring->steps - 1) / ring->steps;
    for (int i = 0; i < ring->lanes; i++) ring->start[i] = power(first, i * ring->steps, m);
}

/* The solutions in a component are these seeds, times the powers of its generator. */
static int list_seeds(const Component *c, Word solution, int m, Word seed[3]) {
    seed[0] = times(solution, c->one, m);
    seed[1] = c->half;
    seed[2] = c->half ^ c->one;
    return seed[0] || !c->half ? 1 : 3;
}

typedef struct { const Step *step; Visit *visit; Word solution, *block; int lanes; } Sums;

/* Visit the block with each sum of `rest` and one solution in each component from c on. */
static void visit_sums(const Sums *sums, const Component *c, Word rest) {
    Word seed[3];
    if (!c->order) sums->visit(sums->step, sums->block, sums->lanes, rest);
    else
        for (int m = sums->step->m, j = list_seeds(c, sums->solution, m, seed) - 1; j >= 0; j--) {
            Word w = seed[j];
            do visit_sums(sums, c + 1, rest ^ w);
            while ((w = times(c->generator, w, m)) != seed[j]);
        }
}

/* Visit words among which, up to symmetry, are the parities of each row. */
void solve_profile_mod_2(const Step *step, Visit *visit) {
    static Ring rings[N + 1];
    int m = step->m;
    Ring *ring = &rings[m];
    const Component *first = ring->component;
    if (!ring->count) prepare_ring(ring, m, step->d);
    Word solution = 0, fold = 0, seed[3];
    for (int s = 0; s < m; s++) {
        int entry = cosets > 1 ? known_solution.at[s] : step->profile->at[2 * s % m];
        solution |= (Word)(entry & 1) << s;
        fold |= (Word)(step->fold->at[s % step->d] & 1) << s;
    }
    for (int j = list_seeds(first, solution, m, seed) - 1; j >= 0; j--) {
        _Alignas(64) Word block[2][LANES] = {{0}};
        int lanes = seed[j] ? ring->lanes : 1;
        add_products(block[0], seed[j], ring->start, lanes, m);
        add_products(block[1], reverse(first->generator, m), block[0], lanes, m);
        /* Since u^2 = trace u + 1, a power is the trace times the last, plus the one before. */
        for (int64_t i = 0; i < (seed[j] ? ring->steps : 1); i++) {
            visit_sums(&(Sums){step, visit, solution, block[i % 2], lanes}, first + 1, fold);
            add_products(block[1 - i % 2], first->trace, block[i % 2], lanes, m);
        }
    }
}
