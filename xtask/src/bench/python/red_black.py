"""The twin of RedBlack.tn. A leaf is None, and a node is (is_red, left, key, right)."""

import sys


def restore(left, key, right):
    if left and left[0]:
        _, a, x, b = left
        if a and a[0]:
            return (True, (False, a[1], a[2], a[3]), x, (False, b, key, right))
        if b and b[0]:
            return (True, (False, a, x, b[1]), b[2], (False, b[3], key, right))
    if right and right[0]:
        _, a, x, b = right
        if a and a[0]:
            return (True, (False, left, key, a[1]), a[2], (False, a[3], x, b))
        if b and b[0]:
            return (True, (False, left, key, a), x, (False, b[1], b[2], b[3]))
    return (False, left, key, right)


def into(compare, x, tree):
    if tree is None:
        return (True, None, x, None)
    is_red, a, y, b = tree
    order = compare(x, y)
    if order < 0:
        a = into(compare, x, a)
    elif order > 0:
        b = into(compare, x, b)
    else:
        return tree
    return (True, a, y, b) if is_red else restore(a, y, b)


def insert(compare, x, tree):
    tree = into(compare, x, tree)
    is_red, a, y, b = tree
    return (False, a, y, b) if is_red else tree


def size(tree):
    return 0 if tree is None else size(tree[1]) + 1 + size(tree[3])


def black_height(tree):
    return 0 if tree is None else black_height(tree[1]) + (not tree[0])


def compare_ints(a, b):
    return -1 if a < b else 0 if a == b else 1


def report(count):
    tree = None
    for left in range(count, 0, -1):
        tree = insert(compare_ints, left * 7919 % 1_000_003, tree)
    print(f"{size(tree)} keys, black height {black_height(tree)}")


report(int(sys.argv[1]))
