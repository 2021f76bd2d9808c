\\ At a prime p, show that most profiles have no row. The driver first sets p and `cosets`.
default(recover, 0); default(factor_proven, 1); default(nbthreads, 1);

\\ F is the subfield of degree d of the p-th cyclotomic field, with an odd prime index.
index = factor(p - 1)[2, 1]; d = (p - 1) / index; g = znprimroot(p);
group = vector(index, i, lift(g^(d * i)));
zeta_p = Mod(x, polcyclo(p)); period = vecsum([zeta_p^h | h <- group]);
F = nfinit(minpoly(period, y));
coordinates(z) = Colrev(lift(z), p - 1);
basis = Mat([coordinates(subst(w, y, period) + 0 * period) | w <- F.zk]);
to_basis = (basis~ * basis)^-1 * basis~;
bar = to_basis * coordinates(vecsum([zeta_p^-h | h <- group]));
conjugates = [nfgaloisapply(F, bar, w) | w <- F.zk];
traces = matrix(d, d, i, j, nfelttrace(F, F.zk[i] * F.zk[j] % F.pol));

norm_to_F(a) = to_basis * coordinates(prod(i = 1, index, \
  Mod(Polrev(vector(p, s, a[(s - 1) * group[i] % p + 1])), zeta_p.mod)));

small_primes = vecprod([q | i <- [1..10^5]; q <- [2 * p * i - 1, 2 * p * i + 1], isprime(q)]);
\\ The parts of a factorization are prime to each other, so each must be the norm of an ideal.
parts_are_norms(f) = prod(i = 1, #f~, f[i, 1] == p || f[i, 1]^f[i, 2] % p == 1);

\\ All ideals I with I * conj(I) = (A), up to conjugation, given the rational primes under A.
ideals_over(A, primes_of_A) = {
  my(ideals = [idealhnf(F, 1)], seen = [], split = 0);
  foreach(primes_of_A, q, foreach(idealprimedec(F, q), P,
    my(e = idealval(F, A, P)); if(e == 0, next);
    my(I1 = idealhnf(F, P), I2 = nfgaloisapply(F, bar, I1), powers, parts);
    if(setsearch(seen, I2), next, seen = setunion(seen, [I1]));
    if(I1 == I2 && e % 2, return([]));
    powers = [0..if(I1 != I2 && split++ == 1, e \ 2, e)];
    parts = [idealmul(F, idealpow(F, I1, i), idealpow(F, I2, e - i)) | i <- powers];
    if(I1 == I2, parts = [idealpow(F, I1, e / 2)]);
    ideals = [idealmul(F, J, part) | J <- ideals; part <- parts]));
  ideals;
}

\\ A vector v != 0 within `left` of the form R, a sum of squares with exact coefficients, or 0.
short_vector(R, i, v, left) = {
  if(i == 0, return(v));
  my(centre = -sum(j = i + 1, d, R[i, j] * v[j]), reach = sqrtint(floor(left / R[i, i])) + 1, w);
  for(t = round(centre) - reach, round(centre) + reach,
    my(rest = left - R[i, i] * (t - centre)^2); v[i] = t;
    if(rest >= 0 && (w = short_vector(R, i - 1, v, rest)) != 0, return(w)));
  0;
}

\\ A solution mod 2 of the profile a, in the coset of any row whose norm is Y.
solution(a, Y) = {
  my(f = vector(p, s, a[2 * (s - 1) % p + 1] % 2), Z); if(#Set(f) == 1, f = Vec(1, p));
  Z = Polrev(basis * nfalgtobasis(F, nfeltdiv(F, Y, norm_to_F(f))) * Mod(1, 2));
  Vecrev(liftall(Polrev(f) * Mod(Z, x^p - 1)^(1 / index % cosets)), p) % 2;
}

\\ An empty list proves that no row has the profile a, whose eigenvalues must be positive.
cosets_to_sieve(a) = {
  my(A = norm_to_F(a), n = sqrtint(nfeltnorm(F, A)), f, g, form, inverse, left = []);
  f = factor(gcd(n, gcd(n, small_primes)^p));
  if(!parts_are_norms(f) || !parts_are_norms(g = factorint(n / factorback(f), 4)), return([]));
  inverse = nfeltdiv(F, 1, A);
  form = traces * Mat([nfalgtobasis(F, nfeltmul(F, inverse, w)) | w <- conjugates]);
  foreach(ideals_over(A, concat(f[, 1], g[, 1])), J,
    my(U = qflll(J), gram = J~ * form * J, v); U *= qflllgram(U~ * gram * U);
    if(abs(matdet(U)) != 1, error("LLL lost the lattice"));
    v = short_vector(qfgaussred(U~ * gram * U), d, vector(d), d);
    if(v != 0, left = concat(left, [if(cosets > 1, solution(a, J * U * v~), [])])));
  left;
}
