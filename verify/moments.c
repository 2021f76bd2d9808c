/* Lift a row of bits of length P D from its fold, for P = 3 or 5. Column i is the entries i + j D.
 * The fold gives its number of ones, so it is known but for a turn j -> j + t and, if P = 5, a
 * stretch j -> 2 j. Mod P, the sums of j a(s + j D) are affine in the turns. Given those, the sums
 * of j^2 a(s + j D) are affine in the stretches. These sums are the moments. */
#include "verify.h"

enum { P = N % 3 ? 5 : 3, D = N / P, LAGS = D / 2 + 1, TURN = LAGS, STRETCH = TURN + D };

/* What a move adds to the moments, how far it turns each column, and whether it stretches it. */
typedef struct { unsigned char at[48]; } Move;
/* Moves in echelon form, with the place where each begins, and moves that change no moment. */
typedef struct { int rank, dimension, place[D + 1]; Move pivot[D + 1], basis[D + 1]; } System;

static System systems[3];        /* for the first and the second moments */
static Word shape[D + 1][2][P];  /* of each column, by its stretch and its turn */

static Word row_after(const Move *move) {
    Word w = 0;
    for (int i = 0; i < D; i++) w |= shape[i][P == 5 && move->at[STRETCH + i]][move->at[TURN + i]];
    return w;
}

static void add(Move *move, unsigned char factor, const Move *other) {
    for (size_t e = 0; e < sizeof move->at; e++)
        move->at[e] = (unsigned char)(move->at[e] + factor * other->at[e]) % P;
}

/* Write into a move how far its row's moments are from those of the profile. */
static Move measured(const Step *step, int power, Move move) {
    Word w = row_after(&move);
    for (int s = 0; s < LAGS; s++) {
        int sum = 0;
        for (int j = 1, t = s + D; j < P; j++, t += D)
            sum += (power == 1 ? j : j * j) * (lag(w, t, BITS) - step->profile->at[t]);
        move.at[s] = (sum % P + P) % P;
    }
    return move;
}

/* Gaussian elimination, in which 1 / x = x^3. Returns the first place that is still not 0. */
static int reduce(const System *system, Move *move) {
    for (int i = 0; i < system->rank; i++) {
        int s = system->place[i], x = system->pivot[i].at[s];
        add(move, (P - move->at[s]) * x * x * x % P, &system->pivot[i]);
    }
    int s = 0;
    while (s < LAGS && !move->at[s]) s++;
    return s;
}

static void allow_move(const Step *step, int power, int place) {
    System *system = &systems[power];
    Move move = {{0}}, before = measured(step, power, move);
    move.at[place] = 1;
    move = measured(step, power, move);
    add(&move, P - 1, &before);
    if ((system->place[system->rank] = reduce(system, &move)) < LAGS)
        system->pivot[system->rank++] = move;
    else system->basis[system->dimension++] = move;
}

/* Add each combination of the moves that are `left` in a basis, and go on to the next moments.
 * Only one move of a basis stretches its own column, so it is made once or not at all. */
static void try_moves(const Step *step, int power, Move move, int left) {
    if (left)
        for (int i = 0; i < (power == 1 ? P : 2); i++) {
            try_moves(step, power, move, left - 1);
            add(&move, 1, &systems[power].basis[left - 1]);
        }
    else if (power < P / 2) {
        const System *next = &systems[power + 1];
        move = measured(step, power + 1, move);
        if (reduce(next, &move) == LAGS) try_moves(step, power + 1, move, next->dimension);
    } else keep_word_if_it_fits(step, row_after(&move));
}

void lift_by_moments(const Step *step) {
    const short *size = step->fold->at;
    for (int i = 0; i < D; i++)
        for (int e = 0; e < 2 * P; e++) {
            Word *w = &shape[i][e / P][e % P];
            *w = size[i] % 2 ? bit(i + e % P * D) : 0;
            for (int j = 1; j <= size[i] / 2; j++)
                *w |= bit(i + (e + (j << e / P)) % P * D) | bit(i + (e + P - (j << e / P)) % P * D);
        }
    systems[1] = systems[2] = (System){0};
    for (int i = 0, mixed = 0; i < D; i++) {
        /* A rotation by D turns every column, so the first that can turn need not. */
        if (size[i] % P && mixed++) allow_move(step, 1, TURN + i);
        if (P == 5 && size[i] / 2 == 1) allow_move(step, 2, STRETCH + i);
    }
    try_moves(step, 0, (Move){{0}}, 0);
}
