"""Functions of users, each with one thing that may change."""

# Each program defines f. It is run with 3 and with 4 in place of X.
PROGRAMS = {
    "float": "t = X / 2\ndef f(G): return t",
    "list": "t = [1, [2, X]]\ndef f(G): return t[1][1]",
    "dict": "t = {'a': {X}}\nf = lambda G: max(t['a'])",
    "fraction": "from fractions import Fraction\nt = Fraction(1, X)\nf = lambda G: str(t)",
    "comprehension": "t = [X]\nf = lambda G: [[t[0] for _ in G] for _ in G][0][0]",
    "closure": "def make(t): return lambda G: t[0]\nf = make([X])",
    "default": "def f(G, t=[X]): return t[0]",
    "keyword default": "def f(G, *, t=[X]): return t[0]",
    "class attribute": "class C: t = X\nf = lambda G: C.t",
    "inherited": "class B: t = X\nclass C(B): pass\nc = C()\nf = lambda G: c.t",
    "instance": "class C:\n def __init__(s, t): s.t = t\n def set(s, t): s.t = t\n"
    " def __call__(s, G): return s.t\nf = C(X)",
    "slots": "class C: __slots__ = ('t',)\nc = C(); c.t = X\nf = lambda G: c.t",
    "dataclass": "import dataclasses\n@dataclasses.dataclass\nclass C: t: int\nc = C(X)\n"
    "f = lambda G: c.t",
    "enum": "import enum\nclass E(enum.Enum): A = X\nf = lambda G: E.A.value",
    "namespace": "import types\nc = types.SimpleNamespace(t=X)\nf = lambda G: c.t",
    "method": "class C:\n def m(s, G): return X\nf = C().m",
    "static": "class C:\n @staticmethod\n def m(): return X\nf = lambda G: C.m()",
    "classmethod": "class C:\n @classmethod\n def m(c): return X\nf = lambda G: C.m()",
    "property": "class C:\n @property\n def t(s): return X\nc = C()\nf = lambda G: c.t",
    "property with a setter": "class C:\n @property\n def t(s): return s._t\n @t.setter\n"
    " def t(s, t): s._t = t\nc = C(); c.t = X\nf = lambda G: c.t",
    "cached property": "import functools\nclass C:\n @functools.cached_property\n"
    " def t(s): return X\nc = C()\nf = lambda G: c.t",
    "cache": "import functools\n@functools.cache\ndef h(): return X\nf = lambda G: h()",
    "dispatch": "import functools\n@functools.singledispatch\ndef f(G): return X",
    "decorator": "import functools\ndef d(g): return functools.wraps(len)(lambda G: g(G))\n"
    "f = d(lambda G: X)",
    "partial": "import functools\nf = functools.partial(lambda t, G: t[0], [X])",
    "builtin method": "get = {6: X}.get\nf = lambda G: get(6)",
    "table of helpers": "t = {'a': lambda: X}\nf = lambda G: t['a']()",
    "recursion": "def h(n): return g(n - 1) if n else X\ndef g(n): return h(n)\nf = lambda G: h(2)",
    "array": "import numpy\nt = numpy.zeros(2000); t[999] = X\nf = lambda G: t[999]",
    "graph": "import networkx\nH = networkx.path_graph(9); H.add_edge(0, X)\n"
    "f = lambda G: max(H[0])",
    "beside a memo": "memo, t = {}, [X]\ndef f(G):\n memo[len(G), t[0]] = t[0]\n return t[0]",
    "beside a counter": "import collections\nseen, t = collections.Counter(), [X]\n"
    "def f(G):\n seen[t[0]] += t[0]\n return t[0]",
    "beside a log": "log, t = {6: []}, [X]\ndef f(G):\n log[len(G)].append(t[0])\n return t[0]",
    "beside a tally": "n, t = 0, [X]\ndef f(G):\n global n\n n += 1\n return t[0]",
    "beside a default memo": "def f(G, memo={}, t=[X]): return memo.setdefault(len(G), t[0])",
    "beside own state": "class C:\n def __init__(s): s.n, s.log, s.t = 0, [], X\n"
    " def __call__(s, G):\n  s.n += 1; s.log.append(G)\n  return s.t\nf = C()",
    "beside generators": "import itertools, random\nr, c, t = random.Random(), itertools.count(), X"
    "\nf = lambda G: (r.random(), next(c), t)[2]",
    "namesake of a local": "t = [X]\ndef h():\n t = []\n t.append(1)\nf = lambda G: h() or t[0]",
    "set of strings": "t = {'a', 'b', 'c', 'd', 'X'}\nf = lambda G: min(t)",
    "attribute of the function": "def f(G): return f.t\nf.t = X",
    "annotated class": "class C:\n t: int = X\nf = lambda G: C.t",
    # What is written here is not the table t, though it stands near it or has its name.
    "beside a local table": "t = [X] * 9\ndef f(G):\n score = {}\n for v in G:\n"
    "  score[v] = t[len(G[v])]\n return max(score.values())",
    "stored in a local table": "t = [X]\ndef f(G):\n a, k = {}, 0\n a[k] = t\n return a[k][0]",
    "in a key with a condition": "t = [X]\ndef f(G):\n a = {}\n"
    " a[t[0], 1, 2 if G else 3] = 0\n return min(a)[0]",
    "swapped into a table": "t = [X]\ndef f(G):\n a, b = {}, {}\n a[0], b[0] = t, G\n"
    " return a[0][0]",
    "filled copy": "t = [X]\ndef f(G):\n t.copy().append(1)\n list(t)[0] = 1\n return t[0]",
    "rebound default": "def f(G, t=[X]):\n t = list(t)\n t.append(1)\n return t[0]",
    "rebound captured default": "def f(G, t=[X]):\n t = list(t)\n (lambda: t.append(1))()\n"
    " return t[0]",
    "default's namesake": "def f(G, t=[X]):\n (lambda t: t.append(1))([])\n return t[0]",
    "default's namesake in a comprehension": "def f(G, t=[X]):\n [t.append(1) for t in [[]]]\n"
    " return t[0]",
    "attribute's namesake": "class C: pass\nc = C(); c.t = X\ndef f(G):\n d = C(); d.t = 0\n"
    " return c.t",
    "namesake in another class": "class C: t = X\nclass D:\n def m(s): s.t = 0\nd = D()\n"
    "f = lambda G: d.m() or C.t",
    "namesake in another closure": "def log(t): return lambda: t.append(1)\n"
    "def get(t): return lambda: t[0]\ng, h = log([]), get([X])\nf = lambda G: g() or h()",
    "namesake in another module": "other = {'t': []}\nexec('def h(): t.append(1)', other)\n"
    "h, t = other['h'], [X]\nf = lambda G: h() or t[0]",
    # Here the function has working state, which must not count as a change.
    "beside an assigned default memo": "def f(G, memo={}, t=[X]):\n k = len(G)\n v = t[0]\n"
    " memo[k] = v\n return v",
    "beside a helper's memo": "def h(k, memo={}):\n memo[k] = k\n return 0\nt = [X]\n"
    "f = lambda G: h(len(G)) + t[0]",
    "beside a captured default": "def f(G, log=[], t=[X]):\n any(log.append(v) for v in G)\n"
    " return t[0]",
    "beside a memo in a closure": "def make(memo, t):\n def f(G):\n  k = len(G)\n"
    "  memo[k] = k\n  return t[0]\n return f\nf = make({}, [X])",
    "beside an outer counter": "def make(n, t):\n def f(G):\n  nonlocal n\n  n += 1\n"
    "  return t[0]\n return f\nf = make(0, [X])",
    "beside a slice": "log, t = [], [X]\ndef f(G):\n log[len(log):] = G\n return t[0]",
    "beside a counter on the function": "def f(G):\n f.n += 1\n return f.t\nf.n, f.t = 0, X",
    "beside a counter in a class": "class C:\n n, t = 0, X\n @classmethod\n def m(c):\n"
    "  c.n += 1\n  return c.t\nf = lambda G: C.m()",
    "beside state in a field": "class S: __slots__ = ('n', 't')\nclass C:\n def m(s, G):\n"
    "  s.s.n += 1\n  return s.s.t\nc = C(); c.s = S(); c.s.n = 0; c.s.t = X\nf = c.m",
}


def defined(program, number, sage=None):
    names = {**(vars(sage) if sage else {}), "__name__": "__main__"}
    program = program.replace("X", str(number))
    exec(sage.preparse(program) if sage else program, names)
    return names["f"]
