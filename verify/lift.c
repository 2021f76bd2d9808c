/* From a profile of length m to the rows that have it, up to rotation and reversal.
 * The entries run from 0 to N / m, as those of a folded row do. All of it is in integers. */
#include "verify.h"

static bool same_up_to_symmetry(const Vector *f, const Vector *g, int m) {
    for (int shift = 0; shift < m; shift++)
        for (int sign = -1; sign <= 1; sign += 2) {
            int i = 0;
            while (i < m && f->at[i] == g->at[(m + shift + sign * i) % m]) i++;
            if (i == m) return true;
        }
    return false;
}

/* Every candidate ends here, so a step may offer too many, but never too few. */
void keep_if_it_fits(Rows *found, const Vector *row, const Vector *profile, int m) {
    for (int s = m / 2; s >= 0; s--) {
        int sum = 0;
        for (int i = 0; i < m - s; i++) sum += row->at[i] * row->at[i + s];
        for (int i = 0; i < s; i++) sum += row->at[i] * row->at[i + m - s];
        if (sum != profile->at[s]) return;
    }
    for (int i = 0; i < found->count; i++)
        if (same_up_to_symmetry(row, &found->rows[i], m)) return;
    found->rows = realloc(found->rows, (found->count + 1) * sizeof(Vector));
    if (!found->rows) abort();
    found->rows[found->count++] = *row;
}

void keep_word_if_it_fits(const Step *step, Word w) {
    for (int s = 1; s <= N / 2; s++)
        if (lag(w, s, BITS) != step->profile->at[s]) return;
    Vector row = {{0}};
    for (int i = 0; i < BITS; i++) row.at[i] = w >> i & 1;
    keep_if_it_fits(step->found, &row, step->profile, N);
}

/* A row of bits is its own parities. The first loop has no branch, so it can be vectorized. */
static void sieve_words(const Step *step, const Word *block, int count, Word rest) {
    const short *a = step->profile->at;
    char fits[count];
    for (int i = 0; i < count; i++) {
        Word w = block[i] ^ rest;
        int64_t misses = 0;
        for (int s = 0; s < 5 && s < N / 2; s++) misses |= (int64_t)lag(w, s, BITS) ^ a[s];
        fits[i] = misses == 0;
    }
    for (char *at = fits; (at = memchr(at, 1, fits + count - at)); at++)
        keep_word_if_it_fits(step, block[at - fits] ^ rest);
}

static const Rows *lift_fold(const Vector *profile, int m, int d) {
    Vector fold = {{0}};
    for (int s = 0; s < m; s += d)
        for (int r = 0; r < d; r++) fold.at[r] += profile->at[s + r];
    return lift(&fold, d);
}

static void find_rows(const Vector *profile, int m, Rows *found) {
    if (m == 1) {
        for (int k = 0; k <= N; k++) keep_if_it_fits(found, &(Vector){{k}}, profile, 1);
        return;
    }
    int p = least_prime(m);
    /* Any fold must lift. This one is short, so it is nearly always remembered. */
    if (p < m && !lift_fold(profile, m, p)->count) return;
    const Rows *folds = lift_fold(profile, m, m / p);
    for (int i = 0; i < folds->count; i++) {
        Step step = {m, m / p, profile, &folds->rows[i], found};
        if (p == 2) lift_by_halves(&step);
        else if (m < N) solve_profile_mod_2(&step, refine_parities);
        else if (p <= 5) lift_by_moments(&step);
        else solve_profile_mod_2(&step, sieve_words);
    }
}

/* The answer is good until the next call with this m. That of a fold is remembered. */
const Rows *lift(const Vector *profile, int m) {
    enum { SLOTS = 4093 };
    typedef struct { bool used; Vector profile; Rows found; } Slot;
    static Slot memory[N + 1][SLOTS];
    unsigned hash = 0;
    for (int s = 0; s <= m / 2; s++) hash = hash * 31 + profile->at[s];
    Slot *slot = &memory[m][hash % SLOTS];
    if (m == N || !slot->used || memcmp(&slot->profile, profile, sizeof(Vector))) {
        *slot = (Slot){true, *profile, {0, slot->found.rows}};
        find_rows(profile, m, &slot->found);
    }
    return &slot->found;
}
