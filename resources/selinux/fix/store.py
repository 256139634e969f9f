# Extracts the modules, and writes the changed copies and the semodule commands that install and remove those.
LEAST_PRIORITY, HIGHEST_PRIORITY = 400, 999


def semodule(*arguments):
    try:
        return subprocess.run(("semodule",) + arguments, stdout=subprocess.PIPE, universal_newlines=True, check=True).stdout
    except (OSError, subprocess.CalledProcessError):
        fail("semodule could not read the module store. It has to be installed, and run as root.")


def enabled_modules():
    """The highest priority of each."""
    rows = [line.split() for line in semodule("--list-modules=full").splitlines()]
    # A disabled module has a fourth column.
    enabled = [(int(row[0]), row[1]) for row in rows if len(row) == 3 and row[0].isdigit()]
    return {name: priority for priority, name in sorted(enabled)}


def extract(priorities):
    semodule("--cil", *[word for name, priority in priorities.items() for word in ("-X", str(priority), "-E", name)])
    for name, priority in priorities.items():
        with open(name + ".cil", encoding="latin-1", newline="") as file:
            yield Module(name, priority, file.read())


def write(name, text):
    with open(name, "w", encoding="latin-1", newline="") as file:
        file.write(text)


def main(folder, mode):
    os.chdir(folder)
    with open("cuts") as file:
        cuts = [json.loads(line) for line in file]
    priorities = enabled_modules()
    install, undo = [], []
    for name in [cut["names"][0] for cut in cuts if cut["change"] == "module"]:
        if priorities.pop(name, None) is None:
            fail("The module %s is not enabled." % name)
        install += ["-d", name]
        undo += ["-e", name]
    cuts = [cut for cut in cuts if cut["change"] != "module"]
    modules = list(extract(priorities)) if cuts else []
    make_cuts(modules, cuts)
    for module in [each for each in modules if each.changed]:
        # Above every installed version, so that removing the copy is all that it takes to undo it.
        priority = max(LEAST_PRIORITY, module.priority + 1)
        if priority > HIGHEST_PRIORITY:
            fail("The module %s is at the highest priority already." % module.name)
        name, text = module.name + ".cil", module.changed_text()
        write(name, "; Changed by a fix from Leakpath.\n" + text)
        install += ["-X", str(priority), "-i", name]
        undo += ["-X", str(priority), "-r", module.name]
        if mode == "show":
            old, new = ([line.strip() + "\n" for line in each.splitlines()] for each in (module.text, text))
            sys.stdout.writelines(difflib.unified_diff(old, new, name, name, n=0))
    for name, arguments in (("install", install), ("undo-modules", undo)):
        write(name, " ".join(["semodule"] + list(map(shlex.quote, arguments))) + "\n")
    print("semodule", *install)


main(*sys.argv[1:])
