"""The twin of Sieve.tn. The loops are in a function, where Python's variables are fastest."""

import sys


def count_primes(limit):
    prime = [True] * limit
    found = 0
    for i in range(2, limit):
        if prime[i]:
            found += 1
            for multiple in range(2 * i, limit, i):
                prime[multiple] = False
    return found


print(count_primes(int(sys.argv[1])))
