/* List the sequences b whose eigenvalues are positive, and have a product that reaches a level. */
#include "verify.h"

void prepare_walk(Walk *w, int m, int d) {
    *w = (Walk){.m = m, .d = d};
    list_roots(w);
    for (int t = 0; t < HALF; t++)
        for (int s = 0; s < HALF; s++) w->same_class[t][s] = (t + s) % d == 0 || (t - s) % d == 0;
    for (int u = 2; u <= m / 2; u++) {
        bool unit = true;
        for (int s = 1; s < m; s++) {
            int us = u * s % m;
            unit &= us != 0;
            w->image[w->units][s] = 2 * us < m ? us : m - us;
        }
        w->units += unit;
    }
}

/* Returns whether v is the greatest of its images. */
bool keep_multipliers_that_fix(Walk *w, const Vector *v, int length) {
    bool greatest = true;
    w->multipliers = 0;
    for (int u = 0; u < w->units; u++) {
        int s = 1;
        while (s < length && v->at[w->image[u][s] % length] == v->at[s]) s++;
        if (s == length) w->multiplier[w->multipliers++] = u;
        else greatest &= v->at[w->image[u][s] % length] < v->at[s];
    }
    return greatest;
}

/* Any order of a lag's values would do. With the rarest as the greatest, the tree is smallest. */
static void set_lag(Walk *w, int s, int b) {
    int deviation = b * (w->m - w->d) + (s % w->d ? 0 : w->b[0] * w->d);
    w->near[N + s] = w->near[N - s] = w->b[s] = w->b[w->m - s] = b;
    w->rank[s] = 2 * abs(deviation) + (deviation > 0);
}

/* Is some image of b under a multiplier greater, whatever the lags after t are? */
static bool image_is_greater(const Walk *w, int t) {
    for (int i = 0; i < w->multipliers; i++) {
        const int *image = w->image[w->multiplier[i]], *rank = w->rank;
        int s = 1;
        while (s <= t && image[s] <= t && rank[image[s]] == rank[s]) s++;
        if (s <= t && image[s] <= t && rank[image[s]] > rank[s]) return true;
    }
    return false;
}

/* Add up the lags before t, and their mirror images, in the class of s mod d. Count the others. */
static int sum_of_class(const Walk *w, int s, int t, int *unknown) {
    int sum = *unknown = 0;
    for (int r = s % w->d; r < w->m; r += w->d)
        if (r < t || r > w->m - t) sum += w->b[r];
        else ++*unknown;
    return sum;
}

/* The lags from t on follow from the others, as b adds up to 0 on each class mod d. */
static bool fill_forced_lags(Walk *w, int t) {
    for (int s = t; s <= w->m / 2; s++) {
        int unknown, sum = sum_of_class(w, s, t, &unknown), b = -sum / unknown;
        if (sum % unknown || abs(b) > w->b[0] || (b - w->residue[s]) % N) return false;
        set_lag(w, s, b);
    }
    return true;
}

/* Levinson's recursion proposes the certificates A, and nothing depends on its being right.
 * It runs on b + fill, which has the mean 0 where b is still unknown. */
typedef struct { double A[HALF], fill[HALF], error; } Predictor;

static double rounded(double x) { return rint(x * 0x1p14) * 0x1p-14; }

static void propose(const Walk *w, const Predictor *last, int t, double miss, double more_fill,
                    Predictor *next) {
    double kappa = (miss - more_fill) / last->error, shift = more_fill / last->error;
    if (!(fabs(kappa) < 0.9999)) kappa = kappa < 0 ? -0.9999 : 0.9999;
    for (int u = 1; u < t; u++) {
        next->A[u] = rounded(last->A[u] + kappa * last->A[t - u] - shift * w->same_class[t][u]);
        next->fill[u] = last->fill[u] + more_fill * w->same_class[t][u];
    }
    next->A[0] = 1;
    next->A[t] = rounded(kappa);
    next->error = last->error * (1 - kappa * kappa);
}

/* Choose lag t, from the likeliest value outward, until a certificate refutes all that are left. */
static void choose_lag(Walk *w, int t, const Predictor *last) {
    if (2 * t >= w->m - w->d) {
        if (fill_forced_lags(w, t) && product_may_reach(w) && !image_is_greater(w, w->m / 2))
            w->found(w);
        return;
    }
    int unknown, sum = sum_of_class(w, t, t, &unknown), copies = 2 * t % w->d ? 1 : 2;
    double fill = w->d > 1 ? (double)sum / unknown : w->b[0] / (w->m - 1.0), likeliest = -fill;
    for (int u = 1; u < t; u++) likeliest -= last->A[u] * (w->b[t - u] + last->fill[t - u]);
    if (!(fabs(likeliest) < w->b[0])) likeliest = 0;
    int first = w->residue[t] + N * (int)rint((likeliest - w->residue[t]) / N);
    for (int side = 1; side >= -1; side -= 2)
        for (int b = side > 0 ? first : first - N; side * b <= w->b[0]; b += side * N) {
            set_lag(w, t, b);
            if (abs(b) > w->b[0] || !in_share(w, t)) continue;
            Predictor next;
            next.fill[t] = w->d > 1 ? (double)(sum + copies * b) / (unknown - copies) : fill;
            propose(w, last, t, likeliest - b, next.fill[t] - fill, &next);
            if (certificate_refutes(w, next.A, t)) {
                if (side * next.A[t] <= 0) break; /* the form does not grow from here on */
            } else if (!image_is_greater(w, t)) choose_lag(w, t + 1, &next);
        }
}

void walk(Walk *w, double level, void (*found)(Walk *)) {
    w->level = level;
    w->found = found;
    w->near[N] = w->b[0];
    choose_lag(w, 1, &(Predictor){.error = (double)w->b[0] * w->m / (w->m - w->d)});
}
