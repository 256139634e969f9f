# The text of CIL modules: reading their statements, and writing them back with changes.
# This is the first of four parts, which a saved script runs as one program.
import collections, difflib, itertools, json, os, re, shlex, subprocess, sys

TOKEN = re.compile(r';.*|[()]|"[^"\n]*"|[^\s();]+')
OPERATORS = {"and", "or", "xor", "not", "all", "eq", "neq"}


def fail(message):
    sys.exit("The fix cannot be made. " + message)


class List(list):
    start = end = 0


def parse(text):
    stack = [List()]
    for match in TOKEN.finditer(text):
        token = match.group()
        if token == "(":
            stack.append(List())
            stack[-1].start = match.start()
        elif token == ")":
            stack[-1].end = match.end()
            stack[-2].append(stack.pop())
        elif token[0] != ";":
            stack[-1].append(token)
    return stack[0]


def show(item):
    return item if isinstance(item, str) else "(" + " ".join(map(show, item)) + ")"


def words(item):
    return [item] if isinstance(item, str) else [word for each in item for word in words(each)]


def last(name):
    """Blocks are inherited under other names, so only the last part of a name tells what it may be."""
    return name.rsplit(".", 1)[-1]


def operation(item):
    return (item[0], item[1:]) if isinstance(item[0], str) and item[0] in OPERATORS else ("or", item)


def holds(condition, values):
    if isinstance(condition, str):
        return values[last(condition)]
    operator, operands = operation(condition)
    results = [holds(each, values) for each in operands]
    if operator in ("and", "or"):
        return all(results) if operator == "and" else any(results)
    return not results[0] if operator == "not" else (results[0] == results[1]) == (operator == "eq")


def same_condition(one, other):
    """The compiler merges conditions that have the same truth table."""
    if one is None or other is None:
        return one is other
    names = sorted({last(word) for word in words([one, other])} - OPERATORS)
    rows = (dict(zip(names, row)) for row in itertools.product((False, True), repeat=len(names)))
    return all(holds(one, row) == holds(other, row) for row in rows)


# `anchor` is the booleanif before which declarations have to go, and `body` the list of statements that they join.
Place = collections.namedtuple("Place", "module body in_block macro parameters condition anchor")


class Statement:
    """One written statement. `now` is what stands in its place."""

    __slots__ = ("written", "place", "now")

    def __init__(self, written, place):
        self.written, self.place, self.now = written, place, [written]

    def where(self):
        module = self.place.module
        return "line %d of the module %s" % (module.text.count("\n", 0, self.written.start) + 1, module.name)

    def replace(self, statements):
        if self.place.macro:
            fail("It would have to change the macro %s, at %s." % (self.place.macro, self.where()))
        self.now = statements
        self.place.module.changed[self.written.start] = self


class Module:
    def __init__(self, name, priority, text):
        self.name, self.priority, self.text = name, priority, text
        self.changed = {}
        self.declarations = collections.defaultdict(list)

    def statements(self):
        body = parse(self.text)
        return self.walk(body, Place(self, body, False, None, (), None, None))

    def walk(self, items, place):
        for item in items:
            if isinstance(item, str) or not item:
                continue
            head = item[0]
            if head in ("optional", "block", "in"):
                yield from self.walk(item[2:], place._replace(body=item, in_block=place.in_block or head != "optional"))
            elif head == "macro":
                parameters = [each[1] for each in item[2]]
                yield Statement(List(item[:3]), place)
                yield from self.walk(item[3:], place._replace(macro=item[1], parameters=parameters))
            elif head == "tunableif":
                for branch in item[2:]:
                    yield from self.walk(branch[1:], place if place.anchor else place._replace(body=branch))
            elif head == "booleanif":
                for branch in item[2:]:
                    condition = item[1] if branch[0] == "true" else ["not", item[1]]
                    yield from self.walk(branch[1:], place._replace(condition=condition, anchor=item))
            else:
                yield Statement(item, place)

    def changed_text(self):
        edits = [(start, start, lines + [""]) for start, lines in self.declarations.items()]
        edits += [(start, each.written.end, list(map(show, each.now))) for start, each in self.changed.items()]
        pieces, done = [], 0
        for start, end, lines in sorted(edits):
            indent = re.match(r"[ \t]*", self.text[self.text.rfind("\n", 0, start) + 1 : start]).group()
            pieces += [self.text[done:start], ("\n" + indent).join(lines)]
            done = end
        return "".join(pieces) + self.text[done:]
