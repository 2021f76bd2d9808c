\\ At a prime p, show that most profiles have no row. The driver sets p before it reads this.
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

\\ Has the form R, a sum of squares with exact coefficients, a vector v != 0 within `left`?
has_short_vector(R, i, v, left) = {
  if(i == 0, return(v != 0));
  my(centre = -sum(j = i + 1, d, R[i, j] * v[j]), reach = sqrtint(floor(left / R[i, i])) + 1);
  for(t = round(centre) - reach, round(centre) + reach,
    my(rest = left - R[i, i] * (t - centre)^2); v[i] = t;
    if(rest >= 0 && has_short_vector(R, i - 1, v, rest), return(1)));
  0;
}

\\ 0 proves that no row has the profile a, whose eigenvalues must be positive.
may_lift(a) = {
  my(A = norm_to_F(a), n = sqrtint(nfeltnorm(F, A)), f, form, inverse = nfeltdiv(F, 1, A));
  if(!parts_are_norms(factor(n, 2^18)) || !parts_are_norms(f = factor(n)), return(0));
  form = traces * Mat([nfalgtobasis(F, nfeltmul(F, inverse, w)) | w <- conjugates]);
  foreach(ideals_over(A, f[, 1]), J,
    my(U = qflll(J), gram = J~ * form * J); U *= qflllgram(U~ * gram * U);
    if(abs(matdet(U)) != 1, error("LLL lost the lattice"));
    if(has_short_vector(qfgaussred(U~ * gram * U), d, vector(d), d), return(1)));
  0;
}
