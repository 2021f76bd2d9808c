/* The search of Brent and Yedidia's section 3 over {0,1}, written plainly with GMP: necklaces in
 * Duval's order, with the eigenvalues updated modulo one prime above twice the bound.
 *
 *     baseline PRIME ROOT COUNT NECKLACE...
 *
 * Visits COUNT necklaces from each given one, and prints how many it saw, the seconds that they
 * took, and the largest absolute determinant.
 */
#include <gmp.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

enum { MAX_ORDER = 64 };

static int n;
static char bits[MAX_ORDER];
static mpz_t prime, half, roots[MAX_ORDER][MAX_ORDER], eigenvalues[MAX_ORDER], det, best;

static void move_to(const char *next) {
    for (int i = 0; i < n; i++) {
        if (bits[i] == next[i]) continue;
        bits[i] = next[i];
        for (int j = 0; j < n; j++)
            (bits[i] ? mpz_add : mpz_sub)(eigenvalues[j], eigenvalues[j], roots[i][j]);
    }
}

static int successor(char *word) {
    int period;
    do {
        for (period = n; period > 0 && word[period - 1]; period--) {}
        if (period <= 0) return 0;
        word[period - 1] = 1;
        for (int i = period; i < n; i++) word[i] = word[i - period];
    } while (n % period);
    return 1;
}

static void evaluate(void) {
    mpz_set_ui(det, 1);
    for (int j = 0; j < n; j++) {
        mpz_mul(det, det, eigenvalues[j]);
        mpz_mod(det, det, prime);
    }
    if (mpz_cmp(det, half) > 0) mpz_sub(det, prime, det);
    if (mpz_cmp(det, best) > 0) mpz_set(best, det);
}

int main(int argc, char **argv) {
    if (argc < 5 || (n = (int)strlen(argv[4])) > MAX_ORDER) return 2;
    mpz_t root;
    mpz_init_set_str(prime, argv[1], 10);
    mpz_init_set_str(root, argv[2], 10);
    mpz_inits(half, det, best, NULL);
    mpz_fdiv_q_2exp(half, prime, 1);
    for (int i = 0; i < n; i++) {
        mpz_init(eigenvalues[i]);
        for (int j = 0; j < n; j++) {
            mpz_init(roots[i][j]);
            mpz_powm_ui(roots[i][j], root, (unsigned long)(i * j % n), prime);
        }
    }

    long visited = 0;
    clock_t began = clock();
    for (int slice = 4; slice < argc; slice++) {
        char word[MAX_ORDER];
        for (int i = 0; i < n; i++) word[i] = argv[slice][i] == '1';
        long left = atol(argv[3]);
        do {
            move_to(word);
            evaluate();
            visited++;
        } while (--left > 0 && successor(word));
    }
    gmp_printf("%ld %f %Zd\n", visited, (double)(clock() - began) / CLOCKS_PER_SEC, best);
    return 0;
}
