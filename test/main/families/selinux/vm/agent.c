// The only program in the VM. As process 1 it reads one command a line from the console and answers each with a line.
// As any other process it carries out its arguments, one system call or so for each. It has no libc, which would die
// where a transition closes the standard descriptors, and no writable data, which would take further permissions.

typedef unsigned long word;

enum { READ = 0, WRITE = 1, CLOSE = 3, MMAP = 9, IOCTL = 16, YIELD = 24, PAUSE = 34, GETPID = 39, FORK = 57,
       EXECVE = 59, EXIT = 60, WAIT4 = 61, KILL = 62, CHDIR = 80, RENAME = 82, MKDIR = 83, UNLINK = 87, PTRACE = 101,
       MOUNT = 165, INIT_MODULE = 175, SETXATTR = 188, GETXATTR = 191, WAITID = 247, OPENAT = 257, FINIT_MODULE = 313,
       MEMFD_CREATE = 319, EXECVEAT = 322, SET_SELF_ATTR = 460 };
enum { WRONLY = 1, CREAT = 0100, APPEND = 02000, HERE = -100 };
enum { CURRENT = 100, EXEC = 101, FSCREATE = 102 };
enum { EPERM = 1, EACCES = 13, EINVAL = 22, INNOCENT = 200, SECURE = 201, NO_START = 203 };
enum { SELINUXFS = 3, MOST_WORDS = 4096, LONGEST_LINE = 1 << 16, LARGEST_POLICY = 1 << 24 };

struct state {
  word is_secure;
  char *policy;
  long policy_size, victim;
  volatile long *shared;
};

extern const char __ehdr_start[];

static long call6(long number, word a, word b, word c, word d, word e, word f) {
  register word r10 __asm__("r10") = d, r8 __asm__("r8") = e, r9 __asm__("r9") = f;
  __asm__ volatile("syscall" : "+a"(number) : "D"(a), "S"(b), "d"(c), "r"(r10), "r"(r8), "r"(r9) : "rcx", "r11", "memory");
  return number;
}
#define PADDED(n, a, b, c, d, e, f, ...) call6(n, (word)(a), (word)(b), (word)(c), (word)(d), (word)(e), (word)(f))
#define call(...) PADDED(__VA_ARGS__, 0, 0, 0, 0, 0, 0)

static word length(const char *text) { word n = 0; while (text[n]) n++; return n; }
static int is(const char *a, const char *b) { while (*a && *a == *b) a++, b++; return *a == *b; }
static char *put(char *to, const char *text) { while ((*to = *text++)) to++; return to; }
static char *put_number(char *to, word n) { if (n > 9) to = put_number(to, n / 10); *to++ = '0' + n % 10; *to = 0; return to; }
static void *allocate(word size, int is_shared) { return (void *)call(MMAP, 0, size, 3, is_shared ? 0x21 : 0x22, -1, 0); }

// The p_filesz of the one segment. A copy of the program obeys its arguments only if a byte follows that, so an
// innocent copy turns into the attacker's code by being overwritten or, like a script, appended to.
static word image_size(void) { return *(const word *)(__ehdr_start + 64 + 32); }

static long write_to(long directory, const char *path, long flags, const char *bytes, word size) {
  long file = call(OPENAT, directory, path, WRONLY | flags, 0777);
  if (file < 0) return file;
  long written = call(WRITE, file, bytes, size);
  call(CLOSE, file);
  return written < 0 ? written : 0;
}

static long read_from(const char *path, char *bytes, word most) {
  long file = call(OPENAT, HERE, path), size = call(READ, file, bytes, most);
  call(CLOSE, file);
  return size;
}

static long write_code(long file) {
  long written = file < 0 ? file : call(WRITE, file, __ehdr_start, image_size());
  if (written >= 0) written = call(WRITE, file, "!", 1);
  return written < 0 ? written : 0;
}

static long set_attribute(word which, const char *context) {
  struct { word id, flags, size, text_size; char text[1024]; } request;
  request.id = 101;
  request.flags = 0;
  request.text_size = put(request.text, context) - request.text + 1;
  request.size = 32 + request.text_size;
  long result = call(SET_SELF_ATTR, which, &request, request.size, 0);
  return result < 0 ? result : 0;
}

static long set_boolean(const char *name, const char *value) {
  char path[256];
  put(put(path, "booleans/"), name);
  return write_to(SELINUXFS, path, 0, value, 1) ?: write_to(SELINUXFS, "commit_pending_bools", 0, "1", 1);
}

static long take_over(struct state *state) {
  enum { SEIZE = 0x4206, INTERRUPT = 0x4207, POKE = 5, ANY_CHILD = 0x40000000 };
  long result = call(PTRACE, SEIZE, state->victim) ?: call(PTRACE, INTERRUPT, state->victim);
  if (result) return result;
  call(WAIT4, state->victim, 0, ANY_CHILD);
  return call(PTRACE, POKE, state->victim, &state->is_secure, 1);
}

// What the dynamic loader does with a library.
static long map_code(const char *path) {
  long file = call(OPENAT, HERE, path), address = file < 0 ? file : call(MMAP, 0, 4096, 5, 2, file, 0);
  return address < 0 ? address : 0;
}

// No module is ever loaded: once the checks have passed, the kernel finds that this program is none.
static long load_module(const char *path) {
  long result = is(path, "-") ? call(INIT_MODULE, __ehdr_start, image_size(), "") : call(OPENAT, HERE, path);
  if (result >= 0) result = call(FINIT_MODULE, result, "", 0);
  return result == -EPERM || result == -EACCES ? result : 0;
}

// An action is three words. Returns 0 or a negative error number. `rest` begins with the last of the three, which
// becomes the name of a program that is executed.
static long act(struct state *state, const char *verb, const char *a, char **rest) {
  const char *b = rest[0];
  long file;
  if (is(verb, "setcon")) return set_attribute(CURRENT, a);
  if (is(verb, "setexec")) return set_attribute(EXEC, a);
  if (is(verb, "fscreate")) return set_attribute(FSCREATE, a);
  if (is(verb, "exec")) return call(EXECVE, a, rest, 0);
  if (is(verb, "memfd")) return write_code(file = call(MEMFD_CREATE, "code", 0)) ?: call(EXECVEAT, file, "", rest, 0, 0x1000);
  if (is(verb, "write") || is(verb, "create")) {
    long result = write_code(file = call(OPENAT, HERE, a, WRONLY | (is(verb, "create") ? CREAT : 0), 0777));
    call(CLOSE, file);
    return result;
  }
  if (is(verb, "append")) return write_to(HERE, a, APPEND, "!", 1);
  if (is(verb, "innocent")) return call(UNLINK, a), write_to(HERE, a, CREAT, __ehdr_start, image_size());
  if (is(verb, "mkdir")) return call(MKDIR, a, 0777);
  if (is(verb, "relabel")) return call(SETXATTR, a, "security.selinux", b, length(b) + 1, 0);
  if (is(verb, "rename")) return call(RENAME, a, b);
  if (is(verb, "ptrace")) return take_over(state);
  if (is(verb, "insecure")) return state->is_secure ? -SECURE : 0;
  if (is(verb, "map")) return map_code(a);
  if (is(verb, "setbool")) return set_boolean(a, b);
  if (is(verb, "enforce")) return write_to(SELINUXFS, "enforce", 0, a, 1);
  if (is(verb, "load")) return write_to(SELINUXFS, "load", 0, state->policy, state->policy_size);
  if (is(verb, "module")) return load_module(a);
  if (is(verb, "policy")) return (state->policy_size = read_from(a, state->policy, LARGEST_POLICY)) < 0 ? -EINVAL : 0;
  if (is(verb, "mount")) return call(MOUNT, "none", "/files", "tmpfs", 0, a) ?: call(CHDIR, "/files");
  if (is(verb, "exists")) return (file = call(OPENAT, HERE, a)) < 0 ? file : call(CLOSE, file);
  return -EINVAL;
}

// Actions run until one fails. After `any VERB SECOND`, each further word is tried as the first until one works.
static long perform(struct state *state, char **words) {
  for (; *words; words += 3) {
    long result = -EINVAL;
    if (is(words[0], "any")) {
      char *rest[] = { words[2], 0 };
      for (char **each = words + 3; *each && result; each++) result = act(state, words[1], *each, rest);
      return result;
    }
    if ((result = act(state, words[0], words[1], words + 2))) return result;
  }
  return 0;
}

// Answers with the error number, or 1000 plus the signal that killed the process, and the context that it ended in.
static char *run(struct state *state, char **words, char *answer) {
  enum { BY_PID = 1, EXITED = 4, NO_REAPING = 0x1000000 };
  long child = call(FORK);
  if (child == 0) call(EXIT, set_attribute(CURRENT, words[0]) ? NO_START : -perform(state, words + 1));
  char path[64], details[128];
  int status;
  call(WAITID, BY_PID, child, details, EXITED | NO_REAPING);
  put(put_number(put(path, "/proc/"), child), "/attr/current");
  char context[1024];
  long size = read_from(path, context, sizeof context - 1);
  context[size < 0 ? 0 : size] = 0;
  call(WAIT4, child, &status);
  return put(put(put_number(answer, status & 127 ? 1000 + (status & 127) : status >> 8), " "), context);
}

// Starts the process that `ptrace` takes over, in place of the last.
static long start_victim(struct state *state, const char *context) {
  if (state->victim) call(KILL, state->victim, 9), call(WAIT4, state->victim);
  *state->shared = 1;
  if ((state->victim = call(FORK)) == 0) for (*state->shared = set_attribute(CURRENT, context);;) call(PAUSE);
  while (*state->shared == 1) call(YIELD);
  return *state->shared;
}

static void make_console_raw(void) {
  enum { GET = 0x5401, SET = 0x5402 };
  int settings[16];
  call(IOCTL, 0, GET, settings);
  settings[0] = settings[1] = settings[3] = 0;
  call(IOCTL, 0, SET, settings);
}

static void supervise(struct state *state) {
  char *line = allocate(LONGEST_LINE, 0), *words[MOST_WORDS], answer[2048];
  state->policy = allocate(LARGEST_POLICY, 0);
  state->shared = allocate(4096, 1);
  call(MOUNT, "none", "/proc", "proc");
  call(MOUNT, "none", "/selinux", "selinuxfs");
  call(OPENAT, HERE, "/selinux");
  make_console_raw();
  call(WRITE, 1, "\n= 0\n", 5);
  for (;;) {
    long size = 0, count = 1;
    while (size == 0 || line[size - 1] != '\n') size += call(READ, 0, line + size, LONGEST_LINE - size);
    words[0] = line;
    for (long at = 0; at < size; at++) if (line[at] <= ' ') line[at] = 0, words[count++] = line + at + 1;
    words[count - 1] = 0;
    char *end = put(answer, "= ");
    if (is(line, "run")) end = run(state, words + 1, end);
    else if (is(line, "victim")) end = put_number(end, -start_victim(state, words[1]));
    else if (is(line, "label")) end = put(end, "0 "), end[0] = 0, call(GETXATTR, words[1], "security.selinux", end, 1024), end += length(end);
    else end = put_number(end, -perform(state, words + 1));
    call(WRITE, 1, answer, put(end, "\n") - answer);
  }
}

__attribute__((used)) static void begin(word *stack) {
  enum { AT_SECURE = 23 };
  struct state state = { 0 };
  if (call(GETPID) == 1) supervise(&state);
  word *entry = stack + stack[0] + 2;
  while (*entry++) continue;
  for (; *entry; entry += 2) if (*entry == AT_SECURE) state.is_secure = entry[1];
  call(EXIT, ((volatile const char *)__ehdr_start)[image_size()] ? -perform(&state, (char **)stack + 2) : INNOCENT);
}

__asm__(".globl _start\n_start: mov %rsp, %rdi\ncall begin");
