/* What the parts of the search share. The order N is given to the compiler: -DN=53.
 * docs/checking.md has the proof, and its steps have the names of these functions. */
#include <math.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

/* A vector of bits, or a polynomial mod 2, with entry i in bit i.
 * None has more than BITS entries, as a row of even length is lifted by halves. */
#if N < 64 || N % 2 == 0
typedef uint64_t Word;
static inline int ones(Word w) { return __builtin_popcountll(w); }
#else
__extension__ typedef unsigned __int128 Word;
static inline int ones(Word w) {
    return __builtin_popcountll((uint64_t)w) + __builtin_popcountll((uint64_t)(w >> 64));
}
#endif

enum { BITS = N % 2 ? N : N / 2 };
static inline Word bit(int i) { return (Word)1 << i; }
static inline Word rotate(Word w, int s, int m) { return (w << s | w >> (m - s)) & (bit(m) - 1); }
static inline int lag(Word w, int s, int m) { return ones(w & rotate(w, s, m)); }

static inline int least_prime(int m) {
    int p = m > 1 ? 2 : 1;
    while (m % p) p++;
    return p;
}

/* A row or a profile of any length up to N, with zeros after its end. */
typedef struct { short at[N]; } Vector;
typedef struct { int count; Vector *rows; } Rows;

/* A walk lists sequences b(s) = sum of lambda(z) z^s, over the z with z^m = 1 and z^d != 1.
 * HALF is room for one z of each conjugate pair, in whole vectors. */
enum { HALF = ((N % 2 == 0 || N == 1 ? N / 4 + 1 : N % 3 == 0 ? N / 3 : N / 2) + 7) / 8 * 8 };
typedef struct Walk Walk;
struct Walk {
    _Alignas(64) double cosine[N][HALF], sine[N][HALF]; /* of z^s, for each s and z */
    double multiplicity[HALF];      /* 2 for a pair, 1 for z = -1, and 0 for no z */
    double same_class[HALF][HALF];  /* 1 if two lags agree mod d, up to sign */
    int m, d, roots, units;
    int image[N][N];                /* u s mod m, up to sign, for each unit u */
    int multipliers, multiplier[N]; /* the rows of `image` that may be used */
    int b[N], rank[N];              /* the caller sets b[0] */
    double near[2 * N + HALF];      /* b(s) again, at N + s, for negative s too */
    int residue[N];                 /* b(s) = residue[s] mod N */
    double level;                   /* what the logarithm of the product of the lambda must reach */
    double low, high;               /* bounds on that logarithm, when `found` is called */
    void (*found)(Walk *);
};

void list_roots(Walk *w);                                             /* certificate.c */
double flat_bound(const Walk *w);
bool certificate_refutes(const Walk *w, const double *A, int t);
bool product_may_reach(Walk *w);
void prepare_walk(Walk *w, int m, int d);                             /* walk.c */
bool keep_multipliers_that_fix(Walk *w, const Vector *v, int length);
void walk(Walk *w, double level, void (*found)(Walk *));
void search_weight(int k, double level, int share, int shares);       /* search.c */
bool in_share(const Walk *w, int t);                                  /* main.c */
void report_profile(const Vector *profile, bool surely_reaches);
const Rows *lift(const Vector *profile, int m);                       /* lift.c */
void keep_if_it_fits(Rows *found, const Vector *row, const Vector *profile, int m);

/* One step of a lift: the rows of length m that have this profile, and this fold of length d.
 * It visits a block of words at once, to each of which `rest` is still to be added. */
typedef struct { int m, d; const Vector *profile, *fold; Rows *found; } Step;
typedef void Visit(const Step *step, const Word *block, int count, Word rest);
void keep_word_if_it_fits(const Step *step, Word w);
void lift_by_moments(const Step *step); /* moments.c */
void lift_by_halves(const Step *step);  /* mod4.c */
Visit refine_parities;                  /* mod4.c */

/* mod2.c. The class test can leave only one of several cosets, and give a solution in it. */
extern int cosets;
extern Vector known_solution;
void solve_profile_mod_2(const Step *step, Visit *visit);
Word reverse(Word w, int m);
typedef struct { Word point, basis[N]; int dimension; } Solutions;
bool solve_linear_mod_2(Word *column, Word *name, int count, Word target, Solutions *out);
