# Makes cuts in the modules. A rule that covers more than a cut is split. The rest goes to new attributes, such as
# (and domain (not user_t)), whose members the compiler works out, so a split is exact even where this program cannot
# tell whether the rule is affected. A rule that loses everything mostly stays, on an empty attribute: without its names,
# an optional block might come into force, and a condition would have an empty branch.

# Whether the source and the target of each statement are types or roles.
SIDES = {
    "allow": ("type", "type"),
    "typetransition": ("type", "type"),
    "rangetransition": ("type", "type"),
    "roletransition": ("role", "type"),
    "roleallow": ("role", "role"),
}


class Cutter:
    """Changes statements. A method that is named after a kind of change says whether any module had what the cut names."""

    def __init__(self, policy):
        self.policy = policy
        # The types that have left each attribute.
        self.departed = collections.defaultdict(list)

    def as_before(self, item):
        """The expression, with the types that have left its attributes still counted."""
        if not isinstance(item, str):
            return [self.as_before(each) for each in item]
        types = self.departed.get(item.lstrip("."))
        return ["or", item, ["." + name for name in types]] if types else item

    def but_first_as_before(self, item):
        """What an earlier fix left of a rule still follows the rule's own attribute, which comes first."""
        return item if isinstance(item, str) else [item[0], self.but_first_as_before(item[1])] + self.as_before(item[2:])

    def leave(self, statement, names):
        keyword, attribute, expression = statement.now[0]
        statement.replace([[keyword, attribute, ["and", expression, ["not", ["." + name for name in names]]]]])

    def typeattribute(self, cut):
        policy, name, found = self.policy, cut["names"][0], set()
        for attribute in cut["attributes"]:
            for each in policy.sets["type", last(attribute)]:
                _, target, expression = each.now[0]
                is_member = last(name) in policy.covered("type", expression, each.place)
                if is_member and policy.may_be(target, each.place, attribute):
                    self.leave(each, [name])
                    found.add(attribute)
            self.departed[attribute].append(name)
        return found == set(cut["attributes"])

    def keep_other_attributes(self):
        """Another attribute, such as (and domain (not unconfined_domain_type)), must not gain a type that has left one."""
        for each in self.policy.by_keyword["typeattributeset"]:
            keyword, attribute, expression = each.now[0]
            if attribute == "cil_gen_require" or not any(word.lstrip(".") in self.departed for word in words(expression)):
                continue
            kept = self.but_first_as_before(expression) if attribute.startswith(PREFIX) else self.as_before(expression)
            if kept != expression and self.policy.grants_anything(attribute):
                each.replace([[keyword, attribute, kept]])

    def type(self, cut):
        policy, found = self.policy, False
        lasts = set(map(last, cut["names"]))
        for each in policy.by_keyword["typeattributeset"]:
            _, attribute, expression = each.now[0]
            if attribute != "cil_gen_require" and lasts & policy.covered("type", expression, each.place):
                if each.place.macro or policy.grants_anything(attribute):
                    self.leave(each, cut["names"])
                    found = True
        gone = ["not", ["." + name for name in cut["names"]]]
        for keyword in ("allow", "typetransition", "typechange", "typemember"):
            for each in policy.by_keyword[keyword]:
                named = lambda word: word != "self" and lasts & policy.meanings(word, each.place)
                emptied = lambda word: policy.attribute(each, "type", ["and", word, gone])
                for at, rule in enumerate(each.now):
                    changed = [emptied(side) if named(side) else side for side in rule[1:3]]
                    if keyword != "allow" and any(policy.may_be(rule[-1], each.place, name) for name in cut["names"]):
                        changed[0] = policy.attribute(each, "type", ["and", rule[1], ["not", rule[1]]])
                    if changed != rule[1:3]:
                        each.replace(each.now[:at] + [[keyword] + changed + rule[3:]] + each.now[at + 1 :])
                        found = True
        return self.typepermissive(cut) or found

    def typepermissive(self, cut):
        policy, found = self.policy, False
        for each, name in itertools.product(policy.by_keyword["typepermissive"], cut["names"]):
            if each.now and last(name) in policy.covered("type", each.written[1], each.place):
                if not policy.may_be(each.written[1], each.place, name):
                    fail("%s is made permissive together with other types, at %s." % (name, each.where()))
                each.replace([])
                found = True
        return found

    def matches(self, cut, statement, rule, source, target):
        """Whether the rule may be one that the cut names, but for its class and permissions."""
        policy, place = self.policy, statement.place
        source_kind, target_kind = SIDES[rule[0]]

        def fits(kind, written, wanted):
            if policy.may_be(written, place, wanted) or policy.may_be(policy.origin(written), place, wanted):
                return True
            # The compiler writes out the rules of an attribute that it drops, and those on self, as rules of each member.
            if "spare" in cut:
                names = {written.lstrip("."), policy.origin(written).lstrip(".")}
                is_spared = rule[2] != "self" and names & set(cut["spare"])
                if is_spared or last(wanted) not in policy.declared[kind]:
                    return False
            return not policy.covered(kind, written, place).isdisjoint(policy.members(kind, last(wanted)))

        if rule[2] == "self":
            if "spare" in cut and (source != target or last(source) not in policy.declared["type"]):
                return False
            is_named = fits("type", rule[1], source) and fits("type", rule[1], target)
            is_named = is_named and not policy.members("type", last(source)).isdisjoint(policy.members("type", last(target)))
        elif rule[2] in ("notself", "other") and rule[2] not in policy.declared["type"]:
            is_named = fits("type", rule[1], source)
        else:
            is_named = fits(source_kind, rule[1], source) and fits(target_kind, rule[2], target)
        return is_named and ("condition" not in cut or same_condition(cut["condition"], place.condition))

    def remainder(self, statement, rule, source, target):
        """The rules for what the rule covers besides the source and the target."""
        policy, place = self.policy, statement.place
        keyword, sources, targets = rule[:3]
        source_kind, target_kind = SIDES[keyword]
        if targets in ("notself", "other") and targets not in policy.declared["type"]:
            fail("It would have to split a rule on %s, at %s." % (targets, statement.where()))
        one, other = self.as_before("." + source), self.as_before("." + target)
        less = lambda kind, name, taken: policy.attribute(statement, kind, ["and", name, ["not", taken]])
        if targets == "self":
            sides = [(less("type", sources, one if one == other else ["and", one, other]), "self")]
        else:
            is_source, is_target = policy.is_surely(sources, place, source), policy.is_surely(targets, place, target)
            sides = [] if is_source else [(less(source_kind, sources, one), targets)]
            if not is_target:
                both = sources if is_source else policy.attribute(statement, source_kind, ["and", sources, one])
                sides.append((both, less(target_kind, targets, other)))
            if not sides and place.anchor:
                sides = [(less(source_kind, sources, one), targets)]
        return [[keyword, from_, to] + rule[3:] for from_, to in sides]

    def split_access(self, cut, statement, rule):
        """What follows the source and the target: of the part that the cut names, and of the rules for the rest."""
        policy, place = self.policy, statement.place
        if rule[0] != "allow":
            is_by_name = rule[0] == "typetransition" and len(rule) == 6
            is_of_class = "class" not in cut or last(cut["class"]) in policy.meanings(rule[3], place)
            return [rule[3:]] if is_of_class and not is_by_name else [], []
        if place.parameters and set(words(rule[3])) & set(place.parameters):
            return [rule[3:]], []
        # Most rules are of another class, and that is quick to see.
        if not isinstance(rule[3], str) and rule[3][0] != cut["class"] and rule[3][0] in policy.classes:
            return [], []
        taken, kept = [], []
        for name, granted in policy.permissions(rule[3]):
            hit = [each for each in granted if each in cut["permissions"] and last(name) == last(cut["class"])]
            rest = [each for each in granted if each not in hit]
            taken += [[[name, hit]]] if hit else []
            kept += [[[name, rest]]] if rest else []
        return taken, kept

    def touches(self, cut, statement, rule, pair):
        return self.split_access(cut, statement, rule)[0] and self.matches(cut, statement, rule, *pair)

    def has(self, cut):
        statements = self.policy.by_keyword[cut["change"]]
        return any(self.touches(cut, each, each.written, pair) for each in statements for pair in cut["pairs"])

    def rules(self, cut):
        for statement, pair in itertools.product(self.policy.by_keyword[cut["change"]], cut["pairs"]):
            for rule in [each for each in statement.now if self.touches(cut, statement, each, pair)]:
                taken, kept = self.split_access(cut, statement, rule)
                left = [rule[:3] + access for access in kept]
                left += [each for access in taken for each in self.remainder(statement, rule[:3] + access, *pair)]
                statement.replace([each for each in statement.now if each is not rule] + left)


def make_cuts(modules, cuts):
    policy = Policy(modules)
    known = policy.declared["type"] | policy.declared["role"] | policy.attributes
    for cut in cuts:
        for name in words([cut.get(key, []) for key in ("pairs", "names", "attributes")]):
            if last(name) not in known:
                fail("No enabled module declares %s. Is this the system that was audited?" % name)
    cutter = Cutter(policy)
    # Cuts may overlap, so each is looked for in the modules as they are installed.
    missing = [cut for cut in cuts if cut["change"] in SIDES and not cutter.has(cut)]
    missing += [cut for cut in cuts if cut["change"] == "typeattribute" and not cutter.typeattribute(cut)]
    cutter.keep_other_attributes()
    missing += [cut for cut in cuts if cut["change"] == "typepermissive" and not cutter.typepermissive(cut)]
    missing += [cut for cut in cuts if cut["change"] == "type" and not cutter.type(cut)]
    if missing:
        fail("No enabled module has: %s Is this the system that was audited?" % " ".join(cut["text"] for cut in missing))
    policy.known.clear()
    for cut in cuts:
        if cut["change"] in SIDES:
            cutter.rules(cut)
