#!/usr/bin/env bash
# Rebuilds every table, and confirms it by a second method. Usage: bash reference_data/rebuild.sh [FOLDER]
set -euo pipefail
cd "${1:-$(dirname "$0")}"
jobs=${JOBS:-2}

build() {
    local name=$1
    shift
    precise-entropy table "$@" --digits "${digits:-50}" --jobs "$jobs" --force --output "$name.csv"
}

confirmed() {
    build "$@"
    precise-entropy verify "$1.csv" --method witness --jobs "$jobs" --record
}

lambdas=-1/4,0,1/10,1/4,1/2,1,3/2,2,5/2,5,10,43/2
confirmed gegenbauer gegenbauer --n 0..100 --lambda "$lambdas"
confirmed gegenbauer_large gegenbauer --n 200,500,1000 --lambda "$lambdas"
confirmed gegenbauer_huge gegenbauer --n 10000,100000,1e6,1e9,1e30 --lambda -1/4,0,1/10,1/4,1/2,1,3/2,2,5/2,5,10
confirmed gegenbauer_paper gegenbauer --n 10,25,50,100,200,500 --lambda 3/2,2,10,20,43/2
near_zero=-1e-20,0,1e-20
near_integers=0.99999999999999999999,1.00000000000000000001,1.9999999999,2.00000000000000000001
confirmed gegenbauer_awkward gegenbauer --n 0,1,2,3,10,25 \
    --lambda "-0.49999999999999999999,-0.4999999999,-0.49,$near_zero,$near_integers,343/2,1000,5000.5"
confirmed gegenbauer_large_lambda gegenbauer --n 1,2,5 --lambda 100000.5,1e6
confirmed jacobi jacobi --n 0..10,20,50,100 --alpha -3/4,-1/2,0,1/3,1/2,2 --beta -1/2,-1/4,0,3/4,7/4,5
confirmed jacobi_large jacobi --n 10,200 --alpha 249,511 --beta 169,512
confirmed spherical spherical --l 0..50 --m 0..50
confirmed spherical_200 spherical --l 200 --m 0..200
confirmed hermite hermite --n 0..100
confirmed laguerre laguerre --n 0..20 --alpha -1/2,0,1/2,1,5/2,10
for space in position momentum; do
    confirmed "hydrogen_$space" "hydrogen-$space" --n 1..10 --l 0..9 --m -9..9
    confirmed "hydrogen_${space}_rydberg" "hydrogen-$space" --n 25,50,100,200 --l 0,1,24,49,99,199 --m 0,24,49,99,199
done
degrees=10000,100000,1e6,1e9,1e30
confirmed jacobi_high jacobi --n 1000,5000 --alpha -3/4,0,1/3,20 --beta 1/2,7/4,40
confirmed hermite_high hermite --n 200..1000:200,2000
confirmed laguerre_high laguerre --n 200,500,1000 --alpha 0,1/2,100000
build jacobi_huge jacobi --n "$degrees" --alpha -3/4,0,1/3,100,1e6 --beta 1/2,7/4,300
build hermite_huge hermite --n "$degrees"
build laguerre_huge laguerre --n "$degrees" --alpha -1/2,0,1/2,1,10,1e6
for space in position momentum; do
    build "hydrogen_${space}_huge" "hydrogen-$space" --n "1000,$degrees" --l 0,1,500,999 --m 0,500
done
confirmed oscillator oscillator --n 0..100
confirmed oscillator_3d oscillator-3d --nr 0..10 --l 0..6 --m 0..6
measures=(--measure renyi,fisher --order 3/5,2,3)
confirmed hydrogen_measures hydrogen --states 1s..6h --m 0..5 "${measures[@]}"
confirmed oscillator_measures oscillator --n 0..30 --space position "${measures[@]}"
confirmed oscillator_3d_measures oscillator-3d --nr 0..5 --l 0..4 --m 0..4 --space position "${measures[@]}"
build moments gegenbauer-moment --n 1,2,10,200 --lambda -1/4,0,1/2,3/2,2,43/2 --k 0..12,100,200,201,1000
build truncations gegenbauer-truncation --n 10,50,200 --lambda 1/2,3/2,5/2,21/2,43/2 --epsilon 1e-6,1e-10,1e-15
confirmed weight_freud weight --n 0..20 --weight 'exp(-x^4)' --support -inf inf
confirmed weight_half_hermite weight --n 0..20 --weight 'exp(-x^2)' --support 0 inf
confirmed weight_log weight --n 0..20 --weight '-log(x)' --support 0 1
confirmed weight_mass weight --n 0..20 --weight 1 --support -1 1 --mass 1 1/2
states=(state --measure energy,shannon,fisher)
digits=30 build state_quartic "${states[@]}" --potential 'x^4' --support -inf inf --level 0..20
digits=30 build state_morse "${states[@]}" --potential 'D*(1-exp(-x))^2' --support -inf inf --let D=25/2,50 --level 0..9
digits=30 build state_yukawa "${states[@]}" --potential '-exp(-a*r)/r' --support 0 inf \
    --let a=1/100,1/20,1/10,1/5,1/2,1 --level 0..2 --l 0..2
digits=20 build state_confined_hydrogen "${states[@]}" --potential '-1/r' --support 0 R \
    --let R=1/2,1..6,8,10 --level 0..1 --l 0..1
