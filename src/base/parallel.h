/* The one place where threads start. */
#ifndef GCFE_BASE_PARALLEL_H
#define GCFE_BASE_PARALLEL_H

/* What OMP_NUM_THREADS says; or else this process's share of its cores, which `processes` use. */
int parallel_threads(int processes);

/* The cores that this process may use. */
int parallel_cores(void);

/* From now on, no more threads than this. */
void parallel_limit(int threads);

/* Ends the idle threads, which a child of fork() would wait for in vain. They return on demand. */
void parallel_disband(void);

/* Calls work(context, part) for part = 0 ... parts - 1, a thread each, and waits for all. */
void parallel_run(int parts, void (*work)(void *context, int part), void *context);

/* One turn of a loop that waits for another thread. A long wait lets others have the core. */
void parallel_pause(long turn);

#endif
