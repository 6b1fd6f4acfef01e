/* Fails the nth allocation of a call, or interrupts it at the nth place where Python looks for
   signals; or counts both. It is an extension module, and is also preloaded to stand in front
   of malloc. */

#define _GNU_SOURCE
#include <Python.h>
#include <dlfcn.h>
#include <errno.h>
#include <execinfo.h>
#include <signal.h>
#include <unistd.h>

enum { NONE, ONCE, FOR_LONG, INTERRUPT };
enum { LONG = 1000 }; /* not for ever: Python tries again and again to enter an `except` */

static int fault;
static long left; /* places until the fault */
static size_t asked; /* bytes, by all allocations so far */
static struct sigaction usual_action;

static int refuses(size_t bytes) {
    __atomic_add_fetch(&asked, bytes, __ATOMIC_RELAXED);
    if (fault != ONCE && fault != FOR_LONG) return 0;
    long now = __atomic_sub_fetch(&left, 1, __ATOMIC_RELAXED);
    if (now > 0 || -now >= (fault == ONCE ? 1 : LONG)) return 0;
    errno = ENOMEM;
    return 1;
}

#define WRAP(name, parameters, arguments, bytes)          \
    void* name parameters {                               \
        static void* (*usual)parameters;                  \
        if (!usual) usual = dlsym(RTLD_NEXT, #name);      \
        return refuses(bytes) ? NULL : usual arguments;   \
    }

WRAP(malloc, (size_t size), (size), size)
WRAP(calloc, (size_t count, size_t size), (count, size), count * size)

/* Python 3.15's own loop frees an item twice that it cannot append to a list. */
static int is_spared(void* caller) {
    Dl_info place, python;
    return PY_VERSION_HEX >= 0x030F0000 && dladdr(caller, &place)
        && dladdr(PyList_Append, &python) && place.dli_fbase == python.dli_fbase;
}

void* realloc(void* block, size_t size) {
    static void* (*usual)(void*, size_t);
    if (!usual) usual = dlsym(RTLD_NEXT, "realloc");
    int refused = refuses(size) && !is_spared(__builtin_return_address(0));
    return refused ? NULL : usual(block, size);
}

/* As the handler of SIGINT, it raises that signal again until its turn has come. */
static PyObject* handle(PyObject* module, PyObject* args) {
    if (fault == INTERRUPT && --left == 0) {
        PyErr_SetNone(PyExc_KeyboardInterrupt);
        return NULL;
    }
    if (fault == INTERRUPT) PyErr_SetInterruptEx(SIGINT);
    Py_RETURN_NONE;
}

/* Python and NumPy use some of their own small allocations unchecked, as they do under NetworkX.
   That is told by a null pointer in a function that is not ours, and was not called by ours. */
static void crashed(int number, siginfo_t* info, void* context) {
    enum { HANDLER = 2, NEAR = 2, NOT_OURS = 127 };
    int refused = fault != NONE && fault != INTERRUPT && left <= 0, seen = 0;
    void* frames[16];
    Dl_info place;
    fault = NONE;
    int count = backtrace(frames, 16), theirs = refused && (size_t)info->si_addr < 4096;
    for (int j = 0; j < count && seen < HANDLER + NEAR; j++) {
        const char* file = dladdr(frames[j], &place) ? place.dli_fname : "";
        theirs &= !strstr(file, "/nx_succinct/");
        seen += !strstr(file, "libasan");
    }
    if (theirs) _exit(NOT_OURS);
    backtrace_symbols_fd(frames, count, STDERR_FILENO);
    sigaction(SIGSEGV, &usual_action, NULL); /* for the same instruction again */
}

/* run(function, fault, n) gives whether the nth place was reached, and any exception. */
static PyObject* run(PyObject* module, PyObject* args) {
    PyObject *function, *kind, *error, *traceback;
    int wanted;
    if (!PyArg_ParseTuple(args, "Oil", &function, &wanted, &left)) return NULL;
    struct sigaction action = {.sa_sigaction = crashed, .sa_flags = SA_SIGINFO};
    sigaction(SIGSEGV, &action, &usual_action);
    fault = wanted;
    if (fault == INTERRUPT) PyErr_SetInterruptEx(SIGINT);
    PyObject* result = PyObject_CallNoArgs(function);
    fault = NONE;
    sigaction(SIGSEGV, &usual_action, NULL);
    Py_XDECREF(result);
    PyErr_Fetch(&kind, &error, &traceback);
    PyErr_NormalizeException(&kind, &error, &traceback);
    if (traceback) PyException_SetTraceback(error, traceback);
    Py_XDECREF(kind);
    Py_XDECREF(traceback);
    return Py_BuildValue("NN", PyBool_FromLong(left <= 0), error ? error : Py_NewRef(Py_None));
}

/* work(function) gives the bytes that it asks for, and how often it looks for signals. */
static PyObject* work(PyObject* module, PyObject* function) {
    size_t before = asked;
    left = LONG_MAX, fault = INTERRUPT;
    PyErr_SetInterruptEx(SIGINT);
    PyObject* result = PyObject_CallNoArgs(function);
    fault = NONE;
    if (!result) return NULL;
    Py_DECREF(result);
    return Py_BuildValue("nl", (Py_ssize_t)(asked - before), LONG_MAX - left);
}

static PyMethodDef functions[] = {
    {"handle", handle, METH_VARARGS},
    {"run", run, METH_VARARGS},
    {"work", work, METH_O},
    {NULL}};
static struct PyModuleDef definition = {PyModuleDef_HEAD_INIT, "faults", NULL, -1, functions};

PyMODINIT_FUNC PyInit_faults(void) { return PyModule_Create(&definition); }
