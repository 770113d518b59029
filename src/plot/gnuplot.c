#include "plot/gnuplot.h"

#include "plot/child.h"

#include <errno.h>
#include <poll.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

/* gnuplot says nothing when it has finished, so each request ends by printing a marker. The
 * command spells it in two halves, because an error message may echo the command. */
static const char MARKER[] = "gcfe: end of request\n";
static const char PRINT_MARKER[] = "\n\nprinterr 'gcfe: end ' . 'of request'\n";

enum { GRACE_MILLISECONDS = 1000, CHUNK = 1 << 16, LARGEST_REPLY = 1 << 28 };

typedef struct {
    char *bytes;
    size_t length, capacity;
} Buffer;

struct Gnuplot {
    Child child;
    Buffer buffers[CHILD_STREAMS];
    size_t sent;
    bool busy;
};

static bool reserve(Buffer *buffer, size_t extra) {
    if (buffer->bytes && buffer->capacity - buffer->length >= extra)
        return true;
    const size_t capacity = 2 * buffer->length + extra + 1;
    char *bytes = realloc(buffer->bytes, capacity);
    if (!bytes)
        return false;
    buffer->bytes = bytes;
    buffer->capacity = capacity;
    return true;
}

static bool append(Buffer *buffer, const char *bytes, size_t length) {
    if (!reserve(buffer, length))
        return false;
    memcpy(buffer->bytes + buffer->length, bytes, length);
    buffer->length += length;
    return true;
}

Gnuplot *gnuplot_start(bool personal, Error *error) {
    Gnuplot *gnuplot = calloc(1, sizeof *gnuplot);
    const int failure =
        gnuplot ? child_start(&gnuplot->child, "gnuplot", personal ? NULL : "-d") : ENOMEM;
    if (!failure)
        return gnuplot;
    if (failure == ENOENT)
        error_set(error, "gnuplot was not found (on Debian, install gnuplot-x11)");
    else
        error_set(error, "gnuplot could not be started (%s)", strerror(failure));
    free(gnuplot);
    return NULL;
}

void gnuplot_release(Gnuplot *gnuplot) {
    if (!gnuplot)
        return;
    child_end(&gnuplot->child, gnuplot->busy ? 0 : GRACE_MILLISECONDS);
    for (int i = 0; i < CHILD_STREAMS; i++)
        free(gnuplot->buffers[i].bytes);
    free(gnuplot);
}

bool gnuplot_request(Gnuplot *gnuplot, GnuplotText commands, Error *error) {
    if (gnuplot->busy)
        return FAIL(error, "gnuplot is still busy");
    for (int i = 0; i < CHILD_STREAMS; i++)
        gnuplot->buffers[i].length = 0;
    gnuplot->sent = 0;
    Buffer *queue = &gnuplot->buffers[CHILD_STDIN];
    gnuplot->busy = append(queue, commands.bytes, commands.length) &&
                    append(queue, PRINT_MARKER, strlen(PRINT_MARKER));
    return gnuplot->busy || FAIL(error, "there is no memory for gnuplot's commands");
}

static bool would_block(void) {
    return errno == EAGAIN || errno == EINTR;
}

/* These two are false once the stream is broken. */
static bool send_some(Gnuplot *gnuplot) {
    const Buffer *queue = &gnuplot->buffers[CHILD_STDIN];
    if (gnuplot->sent == queue->length)
        return true;
    const ssize_t count = send(gnuplot->child.streams[CHILD_STDIN], queue->bytes + gnuplot->sent,
                               queue->length - gnuplot->sent, MSG_NOSIGNAL);
    if (count < 0)
        return would_block();
    gnuplot->sent += (size_t)count;
    return true;
}

static bool receive_all(Gnuplot *gnuplot, int stream) {
    Buffer *buffer = &gnuplot->buffers[stream];
    while (buffer->length < LARGEST_REPLY && reserve(buffer, CHUNK)) {
        const ssize_t count =
            read(gnuplot->child.streams[stream], buffer->bytes + buffer->length, CHUNK);
        if (count <= 0)
            return count < 0 && would_block();
        buffer->length += (size_t)count;
    }
    return false;
}

/* Whether the marker has come; if so, it is cut off. */
static bool take_marker(Buffer *remarks) {
    const char *marker =
        remarks->bytes ? memmem(remarks->bytes, remarks->length, MARKER, strlen(MARKER)) : NULL;
    if (marker)
        remarks->length = (size_t)(marker - remarks->bytes);
    return marker != NULL;
}

static GnuplotProgress report_end(Gnuplot *gnuplot, Error *error) {
    if (gnuplot->child.pid)
        receive_all(gnuplot, CHILD_STDERR); /* its last words */
    const int status = child_end(&gnuplot->child, GRACE_MILLISECONDS);
    if (status != -1 && WIFSIGNALED(status))
        error_set(error, "gnuplot died (%s)", strsignal(WTERMSIG(status)));
    else if (status != -1 && WIFEXITED(status))
        error_set(error, "gnuplot exited with status %d", WEXITSTATUS(status));
    else
        error_set(error, "gnuplot died");
    return GNUPLOT_FAILED;
}

GnuplotProgress gnuplot_pump(Gnuplot *gnuplot, double seconds, Error *error) {
    if (!gnuplot->busy)
        return GNUPLOT_DONE;
    if (!gnuplot->child.pid)
        return report_end(gnuplot, error);
    const int *streams = gnuplot->child.streams;
    const bool unsent = gnuplot->sent < gnuplot->buffers[CHILD_STDIN].length;
    struct pollfd events[CHILD_STREAMS] = {
        {.fd = unsent ? streams[CHILD_STDIN] : -1, .events = POLLOUT},
        {.fd = streams[CHILD_STDOUT], .events = POLLIN},
        {.fd = streams[CHILD_STDERR], .events = POLLIN},
    };
    if (poll(events, CHILD_STREAMS, (int)(1000 * seconds)) <= 0)
        return GNUPLOT_SILENT;

    /* stdout comes last: all that was written before the marker is in its pipe by then. */
    if (!send_some(gnuplot) || !receive_all(gnuplot, CHILD_STDERR) ||
        !receive_all(gnuplot, CHILD_STDOUT))
        return report_end(gnuplot, error);
    gnuplot->busy = !take_marker(&gnuplot->buffers[CHILD_STDERR]);
    return gnuplot->busy ? GNUPLOT_WORKING : GNUPLOT_DONE;
}

static GnuplotText text_of(const Buffer *buffer) {
    return (GnuplotText){buffer->bytes ? buffer->bytes : "", buffer->length};
}

GnuplotText gnuplot_output(const Gnuplot *gnuplot) {
    return text_of(&gnuplot->buffers[CHILD_STDOUT]);
}

GnuplotText gnuplot_remarks(const Gnuplot *gnuplot) {
    return text_of(&gnuplot->buffers[CHILD_STDERR]);
}
