"""Right answers for the SELinux tests, from SETools and libsepol.

Reads one JSON request from standard input and prints the answer. Run it with the system's Python.
"""

import ctypes
import itertools
import json
import sys

import setools

libc = ctypes.CDLL(None)
libc.fopen.restype = ctypes.c_void_p
sepol = ctypes.CDLL("libsepol.so.2")
sepol.sepol_debug(0)


class System:
    """A policy as libsepol enforces it. libsepol holds one policy, so only the newest System works."""

    def __init__(self, path):
        stream = ctypes.c_void_p(libc.fopen(path.encode(), b"rb"))
        if sepol.sepol_set_policydb_from_file(stream):
            sys.exit(f"libsepol refuses {path}")
        libc.fclose(stream)
        self.sids, self.bits = {}, {}
        self.vector = (ctypes.c_uint32 * 5)()

        policy = setools.SELinuxPolicy(path)
        self.permissive = {t.name for t in policy.types() if t.ispermissive}
        self.defaults = {d.ruletype.name: d for d in policy.defaults() if d.tclass == "process"}
        self.rules = {}
        stored = {b.name: b.state for b in policy.bools()}
        queries = [
            setools.TERuleQuery(policy, ruletype=["type_transition"], tclass=["process"]),
            setools.RBACRuleQuery(policy, ruletype=["role_transition"], tclass=["process"]),
            setools.MLSRuleQuery(policy, tclass=["process"]),
        ]
        for part, query in zip(("type", "role", "range"), queries):
            for rule in query.results():
                if part != "type" or rule.enabled(**stored):
                    self.rules[part, rule.source.name, rule.target.name] = str(rule.default).replace(" ", "")

    def sid(self, context):
        """0 for an invalid context."""
        if context not in self.sids:
            number = ctypes.c_uint32()
            invalid = sepol.sepol_context_to_sid(context.encode(), len(context) + 1, ctypes.byref(number))
            self.sids[context] = 0 if invalid else number.value
        return self.sids[context]

    def bit(self, permission):
        if permission not in self.bits:
            class_name, name = permission.encode().split(b":")
            number, bit = ctypes.c_uint16(), ctypes.c_uint32()
            sepol.sepol_string_to_security_class(class_name, ctypes.byref(number))
            sepol.sepol_string_to_av_perm(number, name, ctypes.byref(bit))
            self.bits[permission] = number.value, bit.value
        return self.bits[permission]

    def computes(self, source, permission, target):
        number, bit = self.bit(permission)
        # The whole vector comes back anyway. Asking for a permission that bounds deny can crash libsepol 3.4.
        sepol.sepol_compute_av(self.sid(source), self.sid(target), number, 0, self.vector)
        return bool(self.vector[0] & bit)

    def may(self, source, permission, target):
        return source.split(":")[2] in self.permissive or self.computes(source, permission, target)

    def after_exec(self, process, file):
        """libsepol does not export this computation, so it is put together from the rules."""
        old, label = (dict(zip(("user", "role", "type", "range"), c.split(":", 3))) for c in (process, file))
        new = {}
        for part in old:
            default = self.defaults.get(f"default_{part}")
            side = label if default is not None and default.default.name == "target" else old
            new[part] = side[part]
            if part == "range" and default is not None:
                new[part] = default_range(default, side[part], label[part])
            key = (part, old["role" if part == "role" else "type"], label["type"])
            new[part] = self.rules.get(key, new[part])
        return ":".join(new.values())

    def allows(self, step):
        old, new, file = step["from"], step["to"], step["via"]
        if not all(self.sid(context) for context in (old, new, file or old)):
            return False
        if step.get("asks") and not self.may(old, "process:setexec", old):
            return False
        if file is None:
            return self.may(old, "process:setcurrent", old) and self.may(old, "process:dyntransition", new)
        return (
            self.may(old, "file:execute", file)
            and self.may(old, "process:transition", new)
            and self.may(new, "file:entrypoint", file)
            and (step.get("asks") or step.get("askedBefore") or self.sid(self.after_exec(old, file)) == self.sid(new))
        )


def default_range(default, taken, of_file):
    def ends(text):
        return text.split("-")[0], text.split("-")[-1]

    def meet(levels, pick):
        first, second = (set(level.partition(":")[2].split(",")) - {""} for level in levels)
        sensitivity = pick(level.partition(":")[0] for level in levels)
        return ":".join(filter(None, (sensitivity, ",".join(sorted(first & second)))))

    if default.default.name == "glblub":
        lows, highs = zip(ends(taken), ends(of_file))
        return f"{meet(lows, max)}-{meet(highs, min)}"
    return {"low": ends(taken)[0], "high": ends(taken)[1]}.get(default.default_range.name, taken)


def graph(policy):
    """Every edge of sedta's graph."""
    analysis = setools.DomainTransitionAnalysis(setools.SELinuxPolicy(policy))
    analysis._build_graph()
    return [f"{source} {target}" for source, target in analysis.G.edges()]


def rules(policy):
    """Every rule as sesearch prints it."""
    loaded = setools.SELinuxPolicy(policy)
    return [str(rule) for rule in itertools.chain(loaded.terules(), loaded.rbacrules(), loaded.mlsrules())]


def refused(policy, steps):
    system = System(policy)
    return [step for step in steps if not system.allows(step)]


def decisions(policy, checks):
    system = System(policy)
    return [system.may(*check) for check in checks]


def everything(policy, contexts, permission):
    """By brute force over the valid contexts: the steps of each kind from each, and the types on which it has the permission."""
    system = System(policy)
    valid = [context for context in contexts if system.sid(context)]

    def targets(source, name):
        return {at for at, target in enumerate(valid) if system.may(source, name, target)}

    entries = [targets(context, "file:entrypoint") for context in valid]
    steps = []
    for old in valid:
        files, allowed = targets(old, "file:execute"), targets(old, "process:transition")
        given = {file: system.sid(system.after_exec(old, valid[file])) for file in files}
        steps.append({
            "mayAsk": system.may(old, "process:setexec", old),
            "asked": [new for new in allowed if files & entries[new]],
            "unasked": [new for new in allowed if any(given[f] == system.sid(valid[new]) for f in files & entries[new])],
            "setcon": list(targets(old, "process:dyntransition")) if system.may(old, "process:setcurrent", old) else [],
        })
    holds = [sorted({valid[at].split(":")[2] for at in targets(context, permission)}) for context in valid]
    return {"valid": valid, "steps": steps, "holds": holds}


if __name__ == "__main__":
    job = {f.__name__: f for f in (graph, rules, refused, decisions, everything)}[sys.argv[1]]
    json.dump([job(**request) for request in json.load(sys.stdin)], sys.stdout)
