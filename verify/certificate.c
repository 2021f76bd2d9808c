/* Bounds on the logarithm of a product of eigenvalues. The search's floating point is proved
 * here: what walk.c computes in floats only proposes a certificate. */
#include "verify.h"

static const double SLACK = 1e-6; /* covers all rounding of products and logarithms */

/* On this grid, the sums below are exact, and a root of unity is off by under 0.72 * 2^-30. */
static double on_grid(double x) { return rint(x * 0x1p30) * 0x1p-30; }

void list_roots(Walk *w) {
    for (int j = 1, m = w->m; j <= m / 2; j++) {
        if (j * w->d % m == 0) continue;
        for (int s = 0; s < m; s++) {
            double angle = 2 * acos(-1) * (j * s % m) / m;
            w->cosine[s][w->roots] = on_grid(cos(angle));
            w->sine[s][w->roots] = on_grid(sin(angle));
        }
        w->multiplicity[w->roots++] = 2 * j == m ? 1 : 2;
    }
}

/* The logarithm of the product of x(z) + error over all the z, or -infinity if a factor is tiny. */
static double log_product(const Walk *w, const double *x, double error) {
    double lanes[8] = {1, 1, 1, 1, 1, 1, 1, 1}, pairs = 1, single = 1;
    for (int j = 0; j < w->roots; j += 8)
        for (int i = 0; i < 8; i++) {
            double factor = x[j + i] + error < 0x1p-20 ? 0 : x[j + i] + error;
            lanes[i] *= w->multiplicity[j + i] == 2 ? factor : 1;
        }
    for (int i = 0; i < 8; i++) pairs *= lanes[i];
    if (w->m % 2 == 0 && w->d % 2 == 1) single = x[w->roots - 1] + error;
    return single < 0x1p-20 ? -INFINITY : 2 * log(pairs * sqrt(single));
}

/* The lemma, for A = 1. */
double flat_bound(const Walk *w) {
    int count = w->m - w->d;
    return count ? count * log((double)w->b[0] / count) + SLACK : 0;
}

/* The lemma: does A, of degree t, show that no b with these first t lags reaches the level?
 * Its coefficients are multiples of 2^-14. */
bool certificate_refutes(const Walk *w, const double *A, int t) {
    double size = 0, form = 0, row[HALF] = {0}, re[HALF] = {0}, im[HALF] = {0}, square[HALF];
    for (int u = 0; u <= t; u++) {
        size += fabs(A[u]);
        for (int j = 0; j < HALF; j++) {
            row[j] += A[u] * w->near[N + j - u];
            re[j] += A[u] * w->cosine[u][j];
            im[j] += A[u] * w->sine[u][j];
        }
    }
    if (!(size <= 64)) return false; /* the sums might not be exact */
    for (int v = 0; v <= t; v++) form += A[v] * row[v];
    if (form <= 0) return true;
    for (int j = 0; j < HALF; j++) square[j] = re[j] * re[j] + im[j] * im[j];
    int count = w->m - w->d;
    return count * log(form / count) - log_product(w, square, -0x1p-17) + SLACK < w->level;
}

/* With all of b known, each eigenvalue is a sum that is off by under 2^-18. */
bool product_may_reach(Walk *w) {
    double eigenvalue[HALF] = {0};
    for (int s = 0; s < w->m; s++)
        for (int j = 0; j < HALF; j++) eigenvalue[j] += w->b[s] * w->cosine[s][j];
    for (int j = 0; j < HALF; j++) eigenvalue[j] /= w->m;
    w->high = log_product(w, eigenvalue, 0x1p-17) + SLACK;
    if (w->high < w->level) return false;
    w->low = log_product(w, eigenvalue, -0x1p-17) - SLACK;
    return true;
}
