/* At an odd length m, list the solutions of f(x) f(1/x) = a(x) in F_2[x] / (x^m - 1). */
#include "verify.h"
#include <stdlib.h>

enum { LANES = 1024 };

/* A field of that ring which reversal fixes, or two fields which it swaps. The u in it with
 * u(x) u(1/x) = 1 are the powers of `generator`, and `trace` is generator + 1 / generator. */
typedef struct { Word one, half, generator, trace; int64_t order; } Component;
/* The components that the fold does not have. The first has the greatest order, and is walked
 * in `lanes` stretches of `steps` powers. A stretch starts at `start`, which follows `before`. */
typedef struct {
    int count, lanes;
    int64_t steps;
    Component component[N];
    Word start[LANES], before[LANES];
} Ring;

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
        find_generator(&c, m);
        int place = c.order > ring->component[0].order ? 0 : ring->count;
        ring->component[ring->count++] = ring->component[0];
        ring->component[place] = c;
    }
    /* Rotations that keep the fold save a factor m / d, and at a prime reversal saves 2 more. */
    const Component *first = ring->component;
    int64_t needed = first->order / (m / d);
    if (d == 1) needed = needed / 2 + 1;
    ring->steps = (needed + LANES - 1) / LANES;
    ring->lanes = (needed + ring->steps - 1) / ring->steps;
    for (int i = 0; i < ring->lanes; i++) {
        ring->start[i] = power(first, i * ring->steps, m);
        ring->before[i] = times(ring->start[i], reverse(first->generator, m), m);
    }
}

/* The solutions in a component are these seeds, times the powers of its generator. */
static int list_seeds(const Component *c, Word symmetric, int m, Word seed[3]) {
    seed[0] = times(symmetric, c->one, m);
    seed[1] = c->half;
    seed[2] = c->half ^ c->one;
    return seed[0] || !c->half ? 1 : 3;
}

typedef struct { Word *words; int count; } List;

static List list_solutions(const Component *c, Word symmetric, int m) {
    Word seed[3];
    List list = {malloc((2 * c->order + 1) * sizeof(Word)), 0};
    if (!list.words) abort();
    for (int j = list_seeds(c, symmetric, m, seed) - 1; j >= 0; j--) {
        Word w = seed[j];
        do list.words[list.count++] = w = times(c->generator, w, m);
        while (w != seed[j]);
    }
    return list;
}

/* Visit each sum of `rest` and one word from each list. The longest list is kept whole. */
static void visit_sums(const Step *step, Visit *visit, List whole, const List *list, int lists,
                       Word rest) {
    if (lists == 0) {
        visit(step, whole.words, whole.count, rest);
        return;
    }
    bool longer = list->count > whole.count;
    List taken_apart = longer ? whole : *list;
    for (int i = 0; i < taken_apart.count; i++)
        visit_sums(step, visit, longer ? *list : whole, list + 1, lists - 1,
                   rest ^ taken_apart.words[i]);
}

/* Visit words among which, up to symmetry, are the parities of each row. */
void solve_profile_mod_2(const Step *step, Visit *visit) {
    static Ring rings[N + 1];
    int m = step->m;
    Ring *ring = &rings[m];
    if (!ring->count) prepare_ring(ring, m, step->d);
    Word symmetric = 0, fold = 0, seed[3];
    for (int s = 0; s < m; s++) {
        symmetric |= (Word)(step->profile->at[2 * s % m] & 1) << s;
        fold |= (Word)(step->fold->at[s % step->d] & 1) << s;
    }
    List others[N + 1];
    for (int i = 1; i < ring->count; i++)
        others[i] = list_solutions(&ring->component[i], symmetric, m);
    for (int j = list_seeds(ring->component, symmetric, m, seed) - 1; j >= 0; j--) {
        _Alignas(64) Word block[2][LANES] = {{0}};
        int lanes = seed[j] ? ring->lanes : 1;
        add_products(block[0], seed[j], ring->start, lanes, m);
        add_products(block[1], seed[j], ring->before, lanes, m);
        /* Since u^2 = trace u + 1, a power is the trace times the last, plus the one before. */
        for (int64_t i = 0; i < (seed[j] ? ring->steps : 1); i++) {
            visit_sums(step, visit, (List){block[i % 2], lanes}, others + 1, ring->count - 1, fold);
            add_products(block[1 - i % 2], ring->component[0].trace, block[i % 2], lanes, m);
        }
    }
    for (int i = 1; i < ring->count; i++) free(others[i].words);
}
