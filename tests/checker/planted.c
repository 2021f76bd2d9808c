/* In place of main.c: follow one profile through the whole search, and print it if it arrives.
 * The standard input has lines of a level, the number of the profile's pattern, and its lags. */
#include "verify.h"
#include <stdio.h>

static int a[N];

/* Is lag t that of the profile's rest, or of its fold? */
static bool is_planted(const Walk *w, int t) {
    int whole = 0, folded = 0;
    for (int s = t % w->m; s < N; s += w->m) whole += a[s];
    for (int s = t % w->d; s < N; s += w->d) folded += a[s];
    return w->b[t] == w->m * whole - w->d * folded;
}

bool in_share(const Walk *w, int t) { return is_planted(w, 0) && is_planted(w, t); }

void report_profile(const Vector *profile, bool surely_reaches) {
    (void)surely_reaches;
    printf("profile");
    for (int s = 0; s < N; s++) printf(" %d", profile->at[s]);
    printf("\n");
}

int main(void) {
    double level;
    int number;
    while (scanf("%lf %d", &level, &number) == 2) {
        for (int s = 0; s < N; s++)
            if (scanf("%d", &a[s]) != 1) return 1;
        search_weight(a[0], level, number, 1 << 30);
    }
}
