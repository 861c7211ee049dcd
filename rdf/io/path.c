#include "rdf/io/path.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <sys/stat.h>
#include <unistd.h>

#include "rdf/io/iri.h"
#include "rdf/io/scan.h"

Status path_fail(const char *path, Error *error)
{
    return FAIL_AT(error, STATUS_IO, (Place){.source = path}, "cannot open it: %s",
                   strerror(errno));
}

Status path_write_iri(Buffer *out, const char *path, Error *error)
{
    char *working = path[0] == '/' ? NULL : getcwd(NULL, 0);
    if (path[0] != '/' && !working) {
        return path_fail(".", error);
    }
    Buffer absolute = {0};
    Buffer iri = {0};
    buffer_printf(&absolute, "%s%s%s", working ? working : "", working && working[1] ? "/" : "",
                  path);
    iri_from_path(&iri, buffer_text(&absolute));
    /* Resolving removes "." and "..". */
    iri_resolve(out, TEXT("file:"), scan_past(buffer_text(&iri), TEXT(":")));
    bool failed = absolute.failed || iri.failed || out->failed;
    buffer_free(&absolute);
    buffer_free(&iri);
    free(working);
    return failed ? STATUS_NO_MEMORY : STATUS_OK;
}

FILE *path_open_temporary(void)
{
    const char *directory = secure_getenv("TMPDIR");
    char path[PATH_MAX];
    snprintf(path, sizeof path, "%s/tertium-XXXXXX",
             directory && directory[0] ? directory : "/tmp");
    int descriptor = mkostemp(path, O_CLOEXEC);
    if (descriptor < 0) {
        return NULL;
    }
    unlink(path);
    FILE *file = fdopen(descriptor, "w+b");
    if (!file) {
        close(descriptor);
    }
    return file;
}

Text path_folder(const char *path)
{
    const char *slash = strrchr(path, '/');
    return (Text){path, slash ? (size_t)(slash - path) + 1 : 0};
}

Text path_file(const char *path)
{
    return text_after(text_of(path), path_folder(path).length);
}

static Status add_entry(const char *directory, const char *name, Arena *arena, Paths *files,
                        Paths *directories, Error *error)
{
    const char *slash = text_ends_with(text_of(directory), TEXT("/")) ? "" : "/";
    size_t size = strlen(directory) + strlen(name) + 2;
    char *path;
    TRY(ARENA_NEW(arena, &path, size));
    snprintf(path, size, "%s%s%s", directory, slash, name);
    struct stat facts;
    if (lstat(path, &facts) != 0) {
        return path_fail(path, error);
    }
    if (S_ISDIR(facts.st_mode)) {
        return ARRAY_PUSH(directories, path);
    }
    /* A broken link is listed, so that whoever wants the file hears that it is missing. */
    bool wanted = stat(path, &facts) != 0 || S_ISREG(facts.st_mode);
    return wanted ? ARRAY_PUSH(files, path) : STATUS_OK;
}

static Status list_one(const char *directory, Arena *arena, Paths *files, Paths *directories,
                       Error *error)
{
    DIR *listing = opendir(directory);
    if (!listing) {
        return path_fail(directory, error);
    }
    Status status = STATUS_OK;
    for (const struct dirent *entry; !status && (entry = readdir(listing));) {
        if (entry->d_name[0] != '.') {
            status = add_entry(directory, entry->d_name, arena, files, directories, error);
        }
    }
    closedir(listing);
    return status;
}

static int compare_paths(const void *a, const void *b)
{
    return strcmp(*(const char *const *)a, *(const char *const *)b);
}

Status path_list(const char *directory, Arena *arena, Paths *files, Error *error)
{
    Paths directories = {0};
    Status status = ARRAY_PUSH(&directories, directory);
    while (!status && directories.count) {
        const char *next = ARRAY_POP(&directories);
        status = list_one(next, arena, files, &directories, error);
    }
    ARRAY_FREE(&directories);
    if (files->count) {
        qsort(files->items, files->count, sizeof *files->items, compare_paths);
    }
    return status;
}
