# What the names in the modules stand for, and the attributes that a fix adds.
PREFIX = "leakpath_"
# An attribute that only these name grants nothing.
INERT = re.compile(r"(neverallow|dontaudit|auditallow)x?|typeattribute|expandtypeattribute")


class Policy:
    """What the modules say of their names. Where that is in doubt, a name is taken to stand for more."""

    def __init__(self, modules):
        self.by_keyword = collections.defaultdict(list)
        for module in modules:
            for statement in module.statements():
                self.by_keyword[statement.written[0]].append(statement)
        self.declared = {kind: self.names(kind) for kind in ("type", "role")}
        self.classes = self.names("class")
        self.attributes = self.names("typeattribute") | self.names("roleattribute")
        self.aliases = {last(alias): last(actual) for _, alias, actual in self.written("typealiasactual")}
        self.ambiguous = {last(each.written[1]) for kind in ("type", "role") for each in self.by_keyword[kind]
                          if each.place.in_block or each.place.macro}
        self.arguments = collections.defaultdict(list)
        for macro in self.written("macro"):
            for call in self.by_keyword["call"]:
                if last(call.written[1]) == last(macro[1]) and len(call.written) > 2:
                    for (_, parameter), argument in zip(macro[2], call.written[2]):
                        self.arguments[macro[1], parameter].append((argument, call.place))
        self.sets = collections.defaultdict(list)
        for kind in ("type", "role"):
            for statement in self.by_keyword[kind + "attributeset"]:
                for name in self.meanings(statement.written[1], statement.place):
                    self.sets[kind, name].append(statement)
        self.known, self.made, self.used = {}, {}, None

    def written(self, keyword):
        return [statement.written for statement in self.by_keyword[keyword]]

    def names(self, keyword):
        return {last(each[1]) for each in self.written(keyword)}

    def meanings(self, name, place):
        """The names that a word may be: more than one for a parameter of a macro."""
        if name not in place.parameters:
            return {self.aliases.get(last(name), last(name))}
        calls = self.arguments[place.macro, name]
        return {each for argument, caller in calls for word in words(argument) for each in self.meanings(word, caller)}

    def may_be(self, name, place, wanted):
        is_scoped = place.in_block or place.macro or last(name) in self.aliases
        return last(wanted) in self.meanings(name, place) and (is_scoped or name.lstrip(".") == wanted)

    def is_surely(self, name, place, wanted):
        return not place.in_block and not place.macro and name.lstrip(".") == wanted

    def members(self, kind, name):
        if (kind, name) not in self.known:
            self.known[kind, name] = found = {name} & self.declared[kind]
            for statement in self.sets[kind, name]:
                found |= self.covered(kind, statement.now[0][2], statement.place)
        return self.known[kind, name]

    def covered(self, kind, item, place):
        """The types or roles that an expression may stand for."""
        if isinstance(item, str):
            sets = [self.members(kind, name) for name in self.meanings(item, place)]
            return sets[0] if len(sets) == 1 else set().union(*sets)
        operator, operands = operation(item)
        if operator == "not":
            named = words(operands) if not OPERATORS & set(words(operands)) and not place.macro else []
            return self.declared[kind] - ({last(name) for name in named} - self.ambiguous)
        sets = [self.covered(kind, each, place) for each in operands]
        if operator == "all":
            return self.declared[kind]
        return sets[0] & sets[1] if operator == "and" else set().union(*sets)

    def origin(self, name):
        """The name in the rule that an earlier split made this attribute for."""
        sets = self.sets["type", name] if name.startswith(PREFIX) else []
        return self.origin(next(word for word in words(sets[0].written[2]) if word != "and")) if sets else name

    def grants_anything(self, attribute):
        if self.used is None:
            self.used = set()
            for keyword, statements in self.by_keyword.items():
                for each in [] if INERT.fullmatch(keyword) else statements:
                    if keyword != "typeattributeset":
                        self.used.update(words(each.written))
                    elif each.written[1] != "cil_gen_require":
                        self.used.update(words(each.written[2]))
            self.used = set(map(last, self.used))
        return last(attribute) in self.used or attribute.startswith(PREFIX)

    def permissions(self, item):
        """Pairs of a class and its permissions, with named sets and class maps spelt out."""
        if isinstance(item, str):
            sets = [each[2] for each in self.written("classpermissionset") if last(each[1]) == last(item)]
            return [pair for each in sets for pair in self.permissions(each)]
        name, granted = item
        mappings = [each for each in self.written("classmapping") if last(each[1]) == last(name)]
        if mappings:
            chosen = self.chosen(granted, [each[2] for each in mappings])
            return [pair for each in mappings if each[2] in chosen for pair in self.permissions(each[3])]
        if all(isinstance(each, str) and each not in OPERATORS for each in granted):
            return [(name, list(granted))]
        owners = {last(name)} | {last(each[2]) for each in self.written("classcommon") if last(each[1]) == last(name)}
        every = [word for each in self.written("class") + self.written("common") if each[1] in owners for word in each[2]]
        return [(name, self.chosen(granted, every))]

    def chosen(self, expression, every):
        def has(item, name):
            if isinstance(item, str):
                return item == name
            operator, operands = operation(item)
            results = [has(each, name) for each in operands]
            if operator in ("all", "and"):
                return all(results)
            return not results[0] if operator == "not" else sum(results) == 1 if operator == "xor" else any(results)

        return [name for name in dict.fromkeys(every) if has(expression, name)]

    def attribute(self, statement, kind, expression):
        """A new attribute, declared where the statement can see it."""
        place = statement.place
        start = (place.anchor or statement.written).start
        key = (id(place.body), kind, show(expression))
        if key not in self.made:
            stem = PREFIX + re.sub(r"\W", "_", place.module.name) + "_"
            name = next(stem + str(n) for n in itertools.count(1) if stem + str(n) not in self.attributes)
            self.attributes.add(name)
            definition = List([kind + "attributeset", name, expression])
            place.module.declarations[start] += [show([kind + "attribute", name]), show(definition)]
            self.sets[kind, name].append(Statement(definition, place))
            self.made[key] = name
        return self.made[key]
