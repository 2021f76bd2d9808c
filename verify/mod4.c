/* Find the integer vectors v with given parities, bounds and lags. Write v = odd + 2 twos mod 4.
 * Then the lags mod 4 are linear in the twos. */
#include "verify.h"

typedef struct {
    const Step *step;
    int length, sign;    /* an entry is multiplied by the sign as it wraps around */
    int lags[N], low[N], high[N];
    int middle, spread;  /* low + high, and the sum of the squares of 2 v - middle */
    int least[4];        /* the least such square, for each v mod 4 */
    Word odd, twos;
    Word free, comb;     /* where the twos may be, and the entries that fold to the first */
    Vector v;
} Problem;

static int square(int x) { return x * x; }

static void offer_row(const Problem *p) {
    const Step *step = p->step;
    Vector row = p->v;
    if (p->sign < 0)
        for (int i = 0; i < step->d; i++) {
            row.at[i] = (step->fold->at[i] + p->v.at[i]) / 2;
            row.at[i + step->d] = (step->fold->at[i] - p->v.at[i]) / 2;
        }
    keep_if_it_fits(step->found, &row, step->profile, step->m);
}

/* Try the entries from i on. `spare` is what is left of the spread if they all take the least. */
static void choose_entries(Problem *p, int i, int spare) {
    if (i == p->length) {
        if (spare == 0) offer_row(p);
        return;
    }
    int residue = (p->odd >> i & 1) + 2 * (p->twos >> i & 1);
    for (int v = p->low[i] + ((residue - p->low[i]) & 3); v <= p->high[i]; v += 4) {
        int left = spare + p->least[residue] - square(2 * v - p->middle);
        p->v.at[i] = v;
        if (left >= 0) choose_entries(p, i + 1, left);
    }
}

/* Equation s, for s up to length / 2, is lag s. In a cyclic v, the fold's entries follow. */
static bool solve_for_twos(const Problem *p, Solutions *twos) {
    int length = p->length, lags = length / 2 + 1, d = p->step->d, count = 0;
    Word odd = p->odd, target = 0, column[N + 1], name[N + 1];
    for (int j = 0; j < d && p->sign > 0; j++) {
        int excess = p->step->fold->at[j] - ones(odd >> j & p->comb);
        if (excess < 0 || excess > p->high[j] * ones(p->free >> j & p->comb)) return false;
        target |= (Word)(excess >> 1 & 1) << (lags + j);
    }
    for (int s = 0; s < lags; s++) {
        int excess = p->lags[s] - ones(odd & odd >> s) - p->sign * ones(odd & odd >> (length - s));
        target |= (Word)((excess & 2) != 0) << s;
    }
    for (Word left = p->free, mirror = reverse(odd, length); left; left &= left - 1, count++) {
        int i = __builtin_ctzll(left);
        column[count] = (rotate(odd, length - i, length) ^ rotate(mirror, i, length)) % bit(lags);
        column[count] |= p->sign > 0 ? bit(lags + i % d) : 0;
        name[count] = bit(i);
    }
    return solve_linear_mod_2(column, name, count, target, twos);
}

static void refine_mod_4(Problem *p) {
    Solutions space;
    if (!solve_for_twos(p, &space)) return;
    const int *least = p->least;
    Word odd = p->odd, twos = space.point;
    int spare = p->spread - least[0] * (p->length - ones(odd)) - least[1] * ones(odd);
    for (uint64_t i = 1;; i++) { /* a Gray code */
        int left = spare - (least[2] - least[0]) * ones(twos & ~odd) -
                   (least[3] - least[1]) * ones(twos & odd);
        if (left >= 0) {
            p->twos = twos;
            choose_entries(p, 0, left);
        }
        if (i >> space.dimension) return;
        twos ^= space.basis[__builtin_ctzll(i)];
    }
}

/* At m = 2d, v(i) = f(i) - f(i + d) has the parities of the fold, and changes sign as it wraps. */
void lift_by_halves(const Step *step) {
    int d = step->d, most = N / step->m;
    Problem p = {.step = step, .length = d, .sign = -1, .least = {0, 4, 16, 4}};
    for (int i = 0; i < d; i++) {
        int sum = step->fold->at[i];
        p.high[i] = sum < most ? sum : 2 * most - sum;
        p.low[i] = -p.high[i];
        p.lags[i] = step->profile->at[i] - step->profile->at[i + d];
        p.odd |= (Word)(sum & 1) << i;
        p.free |= (Word)(p.high[i] > 0) << i;
    }
    p.spread = 4 * p.lags[0];
    refine_mod_4(&p);
}

/* At an odd m, v is the row itself, and its parities solve the profile mod 2. */
void refine_parities(const Step *step, const Word *block, int count, Word rest) {
    int m = step->m, most = N / m, k = 0, lag_0 = step->profile->at[0];
    Problem p = {.step = step, .length = m, .sign = 1, .middle = most};
    for (int i = 0; i < m; i++) {
        p.lags[i] = step->profile->at[i];
        p.high[i] = most;
        p.comb |= (Word)(i % step->d == 0) << i;
        k += step->fold->at[i];
    }
    p.spread = 4 * lag_0 - 4 * most * k + m * most * most;
    for (int v = most / 2 - 1; v <= most / 2 + 2; v++) p.least[v & 3] = square(2 * v - most);
    for (int i = 0; i < count; i++) {
        p.odd = block[i] ^ rest;
        /* If no entry passes 2, then an odd one has no two, and 2 v - v^2 counts those. */
        p.free = (bit(m) - 1) ^ (most > 2 ? 0 : p.odd);
        if (most > 2 || ones(p.odd) == 2 * k - lag_0) refine_mod_4(&p);
    }
}
