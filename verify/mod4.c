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
    Word odd = p->odd, mirror = reverse(odd, length), target = 0, column[N + 1], name[N + 1];
    for (int s = 0; s < lags; s++) {
        int excess = p->lags[s] - ones(odd & odd >> s) - p->sign * ones(odd & odd >> (length - s));
        if (excess & 1) return false;
        target |= (Word)((excess & 2) != 0) << s;
    }
    for (int j = 0; j < d && p->sign > 0; j++) {
        int excess = p->step->fold->at[j];
        for (int i = j; i < length; i += d) excess -= odd >> i & 1;
        target |= (Word)((excess & 2) != 0) << (lags + j);
    }
    for (int i = 0, j = 0; i < length; i++, j = j + 1 < d ? j + 1 : 0) {
        column[count] = (rotate(odd, length - i, length) ^ rotate(mirror, i, length)) % bit(lags);
        column[count] |= p->sign > 0 ? bit(lags + j) : 0;
        name[count] = bit(i);
        count += p->high[i] >= 2 + (int)(odd >> i & 1) || p->low[i] < 0; /* else its two is 0 */
    }
    return solve_linear_mod_2(column, name, count, target, twos);
}

static void refine_mod_4(Problem *p, Word odd) {
    Solutions space;
    p->odd = odd;
    if (!solve_for_twos(p, &space)) return;
    const int *least = p->least;
    int spare = p->spread - least[0] * (p->length - ones(odd)) - least[1] * ones(odd);
    Word twos = space.point;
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
    Word odd = 0;
    for (int i = 0; i < d; i++) {
        int sum = step->fold->at[i];
        p.high[i] = sum < most ? sum : 2 * most - sum;
        p.low[i] = -p.high[i];
        p.lags[i] = step->profile->at[i] - step->profile->at[i + d];
        odd |= (Word)(sum & 1) << i;
    }
    p.spread = 4 * p.lags[0];
    refine_mod_4(&p, odd);
}

static void refine_block(const Step *step, const Word *block, int count, Word rest) {
    int m = step->m, most = N / m, k = 0, lag_0 = step->profile->at[0];
    Problem p = {.step = step, .length = m, .sign = 1, .middle = most};
    for (int i = 0; i < m; i++) {
        p.lags[i] = step->profile->at[i];
        p.high[i] = most;
        k += step->fold->at[i];
    }
    p.spread = 4 * lag_0 - 4 * most * k + m * most * most;
    for (int v = most / 2 - 1; v <= most / 2 + 2; v++) p.least[v & 3] = square(2 * v - most);
    for (int i = 0; i < count; i++) /* If no entry passes 2, then 2 v - v^2 counts the odd ones. */
        if (most > 2 || ones(block[i] ^ rest) == 2 * k - lag_0) refine_mod_4(&p, block[i] ^ rest);
}

/* At an odd m, v is the row itself, and its parities solve the profile mod 2. */
void lift_by_parities(const Step *step) { solve_profile_mod_2(step, refine_block); }
