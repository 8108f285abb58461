* The weights of src/decays/radiative/dipole.rs. `form -q derivations/dipole.frm` prints each dipole
* less the formula of the source, which is 0.
*
* A fermion of mass mF and momentum q circles with a boson of the opposite charge. g(p) is a slashed
* vector, a the chiral coupling at the parent, b that at the daughter, and A and B the same with left
* and right exchanged. After the shift of q a numerator N stands for N/Delta under the Feynman
* integral; the loop momentum adds only to g(e), which gauge invariance fixes.
*
* y is the Feynman parameter of the boson, and u the share of the emitting line that lies next to p1.
* Then both triangles have the same Delta, and the measure is 1 - y if the fermion emits, else y.
Off statistics;
Vectors p1, p2, k, e, q, r;
Symbols m1, m2, mF, y, u;
Functions g, a, b, A, B, open, close;

#define Plain "(g(q) + mF)"
#define Emitting "(g(q) - g(k) + mF)*g(e)*`Plain'"
Local ScalarF = b*`Emitting'*a;
Local ScalarB = b*`Plain'*a*(2*q.e - 2*p1.e);
Local VectorF = -b*open*`Emitting'*close*a;
Local VectorB = b*(open*`Plain'*close*(2*p1.e - 2*q.e) + 2*g(e)*`Plain'*g(k) - 2*g(k)*`Plain'*g(e))*a;

* open ... close is gamma^mu ... gamma_mu.
id open*g(r?) = 2*close(r) - g(r)*open;
repeat;
    id close(r?)*g(q?) = g(q)*close(r);
    id close(r?)*close = g(r);
    id open*g(r?) = 2*close(r) - g(r)*open;
endrepeat;
id open*close = 4;

if (expression(ScalarF, VectorF));
    multiply 1 - y;
    id g(q) = y*g(p1) + (1 - y)*(1 - u)*g(k);
else;
    multiply y;
    id g(q) = y*u*g(p1) + y*(1 - u)*g(p2);
    id q.e = y*p1.e;
endif;
id g(k) = g(p1) - g(p2);

* The Dirac equation, then the coefficient of -2 p1.e.
repeat;
    id g(r?)*g(r?) = r.r;
    id g(p1)*g(r?{p2, e}) = 2*p1.r - g(r)*g(p1);
    id g(e)*g(p2) = 2*p2.e - g(p2)*g(e);
endrepeat;
id g(p1)*a = m1*A;
id b*g(p2) = m2*B;
id g(e) = 0;
id p2.e = p1.e;
id p1.e = -1/2;
.sort

#define Tensor1 "y*(1 - y)*u"
#define Tensor2 "y*(1 - y)*(1 - u)"
#define C0F "(y - 1)"
#define C0B "(-y)"
Drop ScalarF, ScalarB, VectorF, VectorB;
Local Scalar = ScalarF + ScalarB - (`Tensor1'*m1*b*A + `Tensor2'*m2*B*a - `C0F'*mF*b*a);
Local Vector = VectorF + VectorB
    - (2*(`Tensor1' + `C0B')*m1*b*A + 2*(`Tensor2' + `C0B')*m2*B*a - 4*`C0B'*mF*b*a);
Bracket m1, m2, mF, a, b, A, B;
Print;
.end
