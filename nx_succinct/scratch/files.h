/* Memory that is a file without a name, so that nothing is left of it after a kill.
   A function that fails gives NULL or -1, and sets errno. */

#include <errno.h>
#include <stdlib.h>
#include <string.h>

#ifdef _WIN32

static void *nxs_map_file(const char *folder, size_t nbytes) { errno = ENOSYS; return NULL; }
static void nxs_unmap(void *start, size_t nbytes) {}
static void nxs_drop_pages(void *start, size_t nbytes) {}
static int nxs_leave_file(char *start, size_t nbytes) { errno = ENOSYS; return -1; }

#else

#include <fcntl.h>
#include <stdio.h>
#include <sys/mman.h>
#include <unistd.h>

static int nxs_nameless_file(const char *folder) {
    char path[4096];
    int file;
#ifdef O_TMPFILE
    if ((file = open(folder, O_TMPFILE | O_RDWR | O_CLOEXEC, 0600)) >= 0) return file;
#endif
    if (snprintf(path, sizeof path, "%s/nx-succinct-XXXXXX", folder) >= (int)sizeof path) {
        errno = ENAMETOOLONG;
        return -1;
    }
    if ((file = mkstemp(path)) >= 0) unlink(path);
    return file;
}

static int nxs_write_zeros(int file, size_t nbytes) {
    static char zeros[1 << 16];
    while (nbytes) {
        ssize_t done = write(file, zeros, nbytes < sizeof zeros ? nbytes : sizeof zeros);
        if (done < 0 && errno != EINTR) return -1;
        if (done > 0) nbytes -= done;
    }
    return 0;
}

/* The blocks are claimed now: to find the disk full at a page fault is fatal. */
static int nxs_claim(int file, size_t nbytes) {
#ifdef __APPLE__
    fstore_t wanted = {F_ALLOCATEALL, F_PEOFPOSMODE, 0, (off_t)nbytes, 0};
    if (fcntl(file, F_PREALLOCATE, &wanted) != -1) return ftruncate(file, nbytes);
#else
    while ((errno = posix_fallocate(file, 0, nbytes)) == EINTR) {}
    if (!errno) return 0;
#endif
    /* Not every file system has that call. */
    if (errno == ENOTSUP || errno == EOPNOTSUPP || errno == EINVAL)
        return nxs_write_zeros(file, nbytes);
    return -1;
}

static void *nxs_map_file(const char *folder, size_t nbytes) {
    void *start = MAP_FAILED;
    int file = nxs_nameless_file(folder), cause;
    if (file < 0) return NULL;
    if (nxs_claim(file, nbytes) == 0)
        start = mmap(NULL, nbytes, PROT_READ | PROT_WRITE, MAP_SHARED, file, 0);
    cause = errno;
    close(file);
    errno = cause;
    return start == MAP_FAILED ? NULL : start;
}

static void nxs_unmap(void *start, size_t nbytes) { munmap(start, nbytes); }

static void nxs_drop_pages(void *start, size_t nbytes) { madvise(start, nbytes, MADV_DONTNEED); }

/* Put plain memory with the same content at the same address. */
static int nxs_leave_file(char *start, size_t nbytes) {
    const size_t most = 1 << 22;
    char *held = (char *)malloc(most);
    size_t done, part;
    for (done = 0; held && done < nbytes; done += part) {
        part = nbytes - done < most ? nbytes - done : most;
        memcpy(held, start + done, part);
        if (mmap(start + done, part, PROT_READ | PROT_WRITE,
                 MAP_PRIVATE | MAP_ANON | MAP_FIXED, -1, 0) == MAP_FAILED) break;
#ifdef MADV_HUGEPAGE
        madvise(start + done, part, MADV_HUGEPAGE);  /* as NumPy does for its own */
#endif
        memcpy(start + done, held, part);
    }
    free(held);
    return done < nbytes ? -1 : 0;
}

#endif
