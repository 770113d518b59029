/* The memory guard, on control groups laid out in the scratch folder as Slurm lays them out. */
#include "../support/unit.h"
#include "base/memory.h"

#include <math.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>

static void write_file(const char *path, const char *text) {
    char folder[256];
    for (const char *slash = strchr(path, '/'); slash; slash = strchr(slash + 1, '/')) {
        (void)snprintf(folder, sizeof folder, "%.*s", (int)(slash - path), path);
        mkdir(folder, S_IRWXU);
    }
    FILE *file = fopen(path, "we");
    assert_true(file && fputs(text, file) >= 0 && fclose(file) == 0);
}

static void a_limit_on_the_job_binds_its_task(void **state) {
    (void)state;
    write_file("two/member", "0::/slurm/job_7/step_0/task_1\n");
    write_file("two/slurm/job_7/step_0/task_1/memory.max", "max\n");
    assert_true(isnan(memory_left_in_cgroups("two/member", "two")));
    write_file("two/slurm/memory.max", "9000000\n");
    write_file("two/slurm/job_7/memory.max", "5000000\n");
    write_file("two/slurm/job_7/memory.stat", "anon 1000000\nfile 3000000\nanon_thp 5\n");
    assert_true(memory_left_in_cgroups("two/member", "two") == 4e6);
}

static void the_older_hierarchy_is_read_too(void **state) {
    (void)state;
    write_file("one/member", "5:cpu,cpuacct:/other\n4:memory:/slurm/job_7\n0::/\n");
    write_file("one/memory/memory.limit_in_bytes", "9223372036854771712\n");
    write_file("one/memory/other/memory.limit_in_bytes", "1\n");
    write_file("one/memory/slurm/job_7/memory.limit_in_bytes", "5000000\n");
    write_file("one/memory/slurm/job_7/memory.stat", "rss 7\ntotal_rss 2000000\n");
    assert_true(memory_left_in_cgroups("one/member", "one") == 3e6);
}

static void a_container_sees_its_own_group_as_the_root(void **state) {
    (void)state;
    write_file("box/member", "0::/host/name/for/it\n");
    write_file("box/memory.max", "2000000\n");
    assert_true(memory_left_in_cgroups("box/member", "box") == 2e6);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_limit_on_the_job_binds_its_task),
        cmocka_unit_test(the_older_hierarchy_is_read_too),
        cmocka_unit_test(a_container_sees_its_own_group_as_the_root),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
