/* List the profiles of one weight that may reach a level and may have a row.
 * With p the least prime of N, and d = N / p, a profile is its fold of length d and its rest. */
#include "verify.h"

static int p, d, k;
static double level;
static bool any_found;
static Walk folds, rests;
static Vector fold;

static void join_fold_and_rest(Walk *w) {
    Vector profile;
    for (int s = 0; s < N; s++) {
        profile.at[s] = (w->b[s] + d * fold.at[s % d]) / N;
        if (profile.at[s] < 0 || profile.at[s] > k) return;
    }
    report_profile(&profile, d == 1 && w->low >= level);
}

/* The rests that go with a fold depend on it only mod p. */
static void walk_rests(const Vector *residues, double needed, void (*found)(Walk *)) {
    for (int s = 0; s < N; s++) rests.residue[s] = -d * residues->at[s % d];
    keep_multipliers_that_fix(&rests, residues, d);
    walk(&rests, needed, found);
}

static void extend_fold_that_lifts(Walk *w) {
    for (int s = 0; s < d; s++) fold.at[s] = (w->b[s] + k * k) / d;
    if (lift(&fold, d)->count) walk_rests(&fold, level - w->high, join_fold_and_rest);
}

/* What a walk discards lies below its level. So with this, the last level bounds all it met. */
static void raise_level(Walk *w) {
    w->level = w->high;
    any_found = true;
}

/* At N = 2 d with d odd, a rest fixes the profile of 1 + (-1)^i (f(i) - f(i + d)). Those d numbers
 * lie in 0..2, as a fold's do, so it must lift. */
static void raise_if_it_lifts(Walk *w) {
    Vector twin = {{0}};
    int square = 0;
    for (int s = 0; s < d; s++) square += twin.at[s] = (s % 2 ? -w->b[s] : w->b[s]) / d;
    for (int s = 0; s < d; s++) twin.at[s] += d + 2 * (int)sqrt(fmax(square, 0));
    if (lift(&twin, d)->count) raise_level(w);
}

/* Bound the folds of a pattern, then its rests, and only then list the folds that are left. */
static void search_pattern(const Vector *pattern) {
    if (!keep_multipliers_that_fix(&folds, pattern, d)) return;
    for (int s = 0; s < d; s++) folds.residue[s] = d * pattern->at[s] - k * k;
    /* Any first level would do. This one leaves the fold half of what the two may lose. */
    walk(&folds, (level + flat_bound(&folds) - flat_bound(&rests)) / 2, raise_level);
    any_found = false;
    walk_rests(pattern, level - folds.level, raise_level);
    if (!any_found) return;
    /* Any level would do again. This one shares the lifts between the rests and the folds. */
    if (N % 4 == 2) walk_rests(pattern, (level - folds.level + rests.level) / 2, raise_if_it_lifts);
    walk(&folds, level - rests.level, extend_fold_that_lifts);
}

/* A pattern is a fold mod p, apart from lag 0. They are numbered, and shared out by number. */
static void search_patterns(int lag_0, int share, int shares) {
    int count = 1;
    for (int s = 1; s <= d / 2; s++) count *= p;
    for (int number = share; number < count; number += shares) {
        Vector pattern = {{lag_0}};
        int sum = lag_0;
        for (int s = 1, digits = number; s <= d / 2; s++, digits /= p)
            pattern.at[s] = pattern.at[d - s] = digits % p;
        for (int s = 1; s < d; s++) sum += pattern.at[s];
        if (d % 2 == 0 && pattern.at[d / 2]) continue; /* that lag counts each pair twice */
        if ((sum - k * k) % p == 0) search_pattern(&pattern);
    }
}

void search_weight(int weight, double needed, int share, int shares) {
    p = least_prime(N);
    d = N / p;
    k = weight;
    level = needed;
    prepare_walk(&folds, d, 1);
    prepare_walk(&rests, N, d);
    /* Lag 0 of a fold is a sum of squares of numbers that add up to k, so it has k's parity. */
    for (int lag_0 = k; lag_0 <= p * k; lag_0 += 2) {
        folds.b[0] = d * lag_0 - k * k;
        rests.b[0] = N * k - d * lag_0;
        if (d == 1 ? folds.b[0] != 0 : folds.b[0] <= 0 || rests.b[0] <= 0) continue;
        if (flat_bound(&folds) + flat_bound(&rests) < level) continue;
        fold.at[0] = lag_0;
        if (d == 1) walk_rests(&fold, level, join_fold_and_rest);
        else search_patterns(lag_0, share, shares);
    }
}
