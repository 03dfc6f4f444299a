/* The registers that a trap frame leaves out: FPU, SSE, and the thread-local segments. The kernel
 * uses none of them, so they need saving only when another process runs. */
#include "kernel/process.h"
#include "lib/string.h"

/* Places in what fxsave writes (Intel SDM 1, "FXSAVE Area"). */
#define SSE_CONTROL 24
#define SSE_ALLOWED 28

void cpu_state_save(struct process *process)
{
    __asm__ volatile("fxsave %0; mov %%fs, %1; mov %%gs, %2"
                     : "=m"(process->fpu), "=m"(process->fs), "=m"(process->gs));
}

void cpu_state_load(const struct process *process)
{
    segments_set_tls(process->tls);
    __asm__ volatile("fxrstor %0; mov %1, %%fs; mov %2, %%gs"
                     :
                     : "m"(process->fpu), "m"(process->fs), "m"(process->gs)
                     : "memory");
}

/* As the CPU comes out of reset, with every exception masked. */
void fpu_reset(struct process *process)
{
    const uint16_t x87_control = 0x037f, sse_control = 0x1f80;

    memset(process->fpu, 0, sizeof process->fpu);
    memcpy(&process->fpu[0], &x87_control, sizeof x87_control);
    memcpy(&process->fpu[SSE_CONTROL], &sse_control, sizeof sse_control);
}

/* A reserved bit of the SSE control word would make fxrstor fault. */
void fpu_replace(struct process *process, const uint8_t *bytes)
{
    uint32_t allowed, control;

    memcpy(&allowed, &process->fpu[SSE_ALLOWED], sizeof allowed);
    memcpy(&control, &bytes[SSE_CONTROL], sizeof control);
    control &= allowed ? allowed : 0xffbf;
    memcpy(process->fpu, bytes, sizeof process->fpu);
    memcpy(&process->fpu[SSE_CONTROL], &control, sizeof control);
}

void cpu_state_reset(struct process *process)
{
    fpu_reset(process);
    memset(process->tls, 0, sizeof process->tls);
    process->fs = process->gs = 0;
}
