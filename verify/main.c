/* The search, as verify.py runs it. It prints one fact a line.
 *
 *   search rows|profiles|count SHARE SHARES LEVEL...   with a level for each weight up to N / 2
 *   search lift COSETS        with profiles on stdin, each followed by a solution if COSETS > 1
 */
#include "verify.h"
#include <stdio.h>

static const char *task;
static int share, shares;
static long long sure_profiles;

static void print(const char *label, const Vector *v) {
    printf("%s", label);
    for (int i = 0; i < N; i++) printf(" %d", v->at[i]);
    printf("\n");
}

static bool scan(Vector *v) {
    for (int i = 0; i < N; i++)
        if (scanf("%hd", &v->at[i]) != 1) return false;
    return true;
}

static void print_rows(const Vector *profile) {
    const Rows *found = lift(profile, N);
    for (int i = 0; i < found->count; i++) print("row", &found->rows[i]);
}

/* A prime has no patterns to share out, so its walk is shared by a hash of the first lags. */
bool in_share(const Walk *w, int t) {
    if (t != N / 6 || w->m - w->d != N - 1) return true;
    uint32_t hash = 0;
    for (int s = 1; s <= t; s++) hash = (hash + w->b[s]) * 2654435761u;
    return (int)(hash % shares) == share;
}

void report_profile(const Vector *profile, bool surely_reaches) {
    sure_profiles += surely_reaches;
    if (!surely_reaches && least_prime(N) == N) print("close", profile);
    if (!strcmp(task, "rows")) print_rows(profile);
    if (!strcmp(task, "profiles") && surely_reaches) print("profile", profile);
}

int main(int count, char **argument) {
    if (count == 3 && !strcmp(argument[1], "lift")) {
        Vector profile;
        cosets = atoi(argument[2]);
        while (scan(&profile) && (cosets == 1 || scan(&known_solution))) print_rows(&profile);
        return ferror(stdin) || !feof(stdin) || fflush(stdout);
    }
    if (count != 4 + N / 2) return 2;
    task = argument[1];
    share = atoi(argument[2]);
    shares = atoi(argument[3]);
    for (int k = 1; k <= N / 2; k++) search_weight(k, atof(argument[3 + k]), share, shares);
    printf("sure %lld\n", sure_profiles);
    return ferror(stdout) || fflush(stdout);
}
