/* Lift a row of bits of length 3d from its fold. Column i is the entries i, i + d and i + 2d.
 * The fold gives its number of ones, so it is known but for a turn by 0, 1 or 2 places.
 * The twists a(s + d) - a(s + 2d) are affine in the turns, mod 3. */
#include "verify.h"

enum { D = N / 3, TWISTS = D / 2 + 1, WIDTH = 48 };

/* What a move adds to the twists, and then how far it turns each column. */
typedef struct { unsigned char at[WIDTH]; } Move;
typedef struct { Word once, twice; } Turns; /* the same turns, as masks of the columns */

static Word column(int i) { return bit(i) | bit(i + D) | bit(i + 2 * D); }

static Word turn(Word w, Turns by) {
    return (w & ~(by.once | by.twice)) | (rotate(w, D, BITS) & by.once) |
           (rotate(w, 2 * D, BITS) & by.twice);
}

static Turns turns_of(const Move *move) {
    Turns by = {0, 0};
    for (int i = 0; i < D; i++) {
        by.once |= move->at[TWISTS + i] == 1 ? column(i) : 0;
        by.twice |= move->at[TWISTS + i] == 2 ? column(i) : 0;
    }
    return by;
}

static int twist(Word w, int s) { return lag(w, s + D, BITS) - lag(w, s + 2 * D, BITS); }
static unsigned char mod_3(int x) { return (x % 3 + 3) % 3; }

static void try_all_turns(const Step *step, Word w, const Turns *basis, int dimension) {
    if (dimension == 0) keep_word_if_it_fits(step, w);
    else
        for (int i = 0; i < 3; i++, w = turn(w, basis[dimension - 1]))
            try_all_turns(step, w, basis, dimension - 1);
}

/* Gaussian elimination of the twists. What is left of move[count] is then a solution, or none is.
 * The moves that change no twist go into the basis, and their number is returned. */
static int eliminate_mod_3(Move *move, int count, Turns *basis) {
    int dimension = 0;
    for (int i = 0; i < count; i++) {
        const Move pivot = move[i];
        int s = 0;
        while (s < TWISTS && !pivot.at[s]) s++;
        if (s == TWISTS) basis[dimension++] = turns_of(&pivot);
        for (int j = i + 1; j <= count && s < TWISTS; j++) {
            unsigned char factor = 2 * move[j].at[s] * pivot.at[s];
            for (int e = 0; e < WIDTH; e++)
                move[j].at[e] = (unsigned char)(move[j].at[e] + factor * pivot.at[e]) % 3;
        }
    }
    return dimension;
}

void lift_by_thirds(const Step *step) {
    const short *a = step->profile->at, *size = step->fold->at;
    Word start = 0;
    for (int i = 0; i < D; i++)
        for (int j = 0; j < size[i]; j++) start |= bit(i + j * D);
    Move move[D + 1] = {{{0}}};
    int count = 0, mixed = 0, twists[TWISTS];
    for (int s = 0; s < TWISTS; s++) twists[s] = twist(start, s);
    for (int i = 0; i < D; i++) {
        /* A rotation by d turns every column, so the first that can turn need not. */
        if (size[i] % 3 == 0 || mixed++ == 0) continue;
        Word turned = turn(start, (Turns){column(i), 0});
        for (int s = 0; s < TWISTS; s++) move[count].at[s] = mod_3(twist(turned, s) - twists[s]);
        move[count++].at[TWISTS + i] = 1;
    }
    for (int s = 0; s < TWISTS; s++) move[count].at[s] = mod_3(twists[s] - a[s + D] + a[s + 2 * D]);
    Turns basis[D + 1] = {{0, 0}};
    int dimension = eliminate_mod_3(move, count, basis);
    for (int s = 0; s < TWISTS; s++)
        if (move[count].at[s]) return;
    try_all_turns(step, turn(start, turns_of(&move[count])), basis, dimension);
}
