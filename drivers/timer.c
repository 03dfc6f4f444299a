/* The local APIC's timer (Intel SDM 3A, "APIC Timer"), the 8254 and the MC146818. */
#include "drivers/timer.h"

#include "drivers/cpu.h"
#include "drivers/pic.h"

#define APIC(offset)     (*(volatile uint32_t *)(0xfee00000 + (offset)))
#define APIC_END         APIC(0x0b0)
#define APIC_SPURIOUS    APIC(0x0f0)
#define APIC_TIMER       APIC(0x320)
#define APIC_DIVIDE      APIC(0x3e0)
#define APIC_ENABLE      0x100
#define APIC_DIVIDE_BY_1 0xb

#define PIT_COUNT    0x40
#define PIT_MODE     0x43
#define PIT_LATCH    0x00
#define PIT_ONCE     0x30
#define PIT_PERIODIC 0x34
#define PIT_HZ       1193182
#define TRIES        9

#define RTC_INDEX    0x70
#define RTC_DATA     0x71
#define RTC_RATE     0x0a
#define RTC_CONTROL  0x0b
#define RTC_CAUSE    0x0c
#define RTC_16_HZ    0x2c
#define RTC_PERIODIC 0x42

static void pit_set(uint8_t mode, uint16_t count)
{
    out8(PIT_MODE, mode);
    out8(PIT_COUNT, count & 0xff);
    out8(PIT_COUNT, count >> 8);
}

void alarm_init(void)
{
    pit_set(PIT_ONCE, 1); /* the firmware left it running */
    APIC_SPURIOUS = APIC_ENABLE | SPURIOUS_VECTOR;
    APIC_DIVIDE = APIC_DIVIDE_BY_1;
    APIC_TIMER = ALARM_VECTOR;
}

void alarm_acknowledge(void)
{
    APIC_END = 0;
}

void alarm_cancel(void)
{
    *(volatile uint32_t *)ALARM_COUNT = 0;
    cpu_take_interrupts();
}

static uint16_t pit_read(void)
{
    out8(PIT_MODE, PIT_LATCH);

    uint8_t low = in8(PIT_COUNT);
    return low | in8(PIT_COUNT) << 8;
}

/* Waits until the count has fallen by at least that much, and returns it. */
static uint16_t pit_await(uint16_t from, uint16_t fall)
{
    uint16_t count;

    do
        count = pit_read();
    while ((uint16_t)(from - count) < fall);
    return count;
}

/* Times a quarter of a millisecond, and scales that up. It starts and ends just as the count
 * changes, since in a browser time moves in steps. */
static uint64_t time_a_millisecond(void)
{
    pit_set(PIT_ONCE, UINT16_MAX);
    pit_read(); /* the new count takes a moment to load */

    uint16_t first = pit_await(pit_read(), 1);
    uint64_t start = cpu_time_stamp();
    uint16_t counted = first - pit_await(first, PIT_HZ / 4000);

    return MAX((cpu_time_stamp() - start) * (PIT_HZ / 1000) / counted, 1);
}

/* The host may stop an emulator at any moment and spoil a try, so this takes the median. */
static uint64_t measure_cycles_per_ms(void)
{
    uint64_t sorted[TRIES];

    for (unsigned count = 0, place; count < TRIES; count++) {
        uint64_t cycles = time_a_millisecond();

        for (place = count; place > 0 && sorted[place - 1] > cycles; place--)
            sorted[place] = sorted[place - 1];
        sorted[place] = cycles;
    }
    return sorted[TRIES / 2];
}

static void (*metronome_handler)(uint64_t nanoseconds);
static uint64_t cycles_per_ms, latest_beat;

static void on_beat(void)
{
    uint64_t stamp = cpu_time_stamp(), cycles = stamp > latest_beat ? stamp - latest_beat : 0;

    latest_beat = stamp;
    metronome_handler(cycles * 1000 / cycles_per_ms * 1000);
}

void metronome_start(void (*handler)(uint64_t nanoseconds))
{
    metronome_handler = handler;
    cycles_per_ms = measure_cycles_per_ms();
    latest_beat = cpu_time_stamp();
    pit_set(PIT_PERIODIC, PIT_HZ / 1000);
    pic_attach(IRQ_PIT, on_beat);
}

static void (*heartbeat_handler)(void);

static void on_heartbeat(void)
{
    out8(RTC_INDEX, RTC_CAUSE);
    in8(RTC_DATA); /* it will not interrupt again until this is read */
    heartbeat_handler();
}

void heartbeat_start(void (*handler)(void))
{
    heartbeat_handler = handler;
    out8(RTC_INDEX, RTC_RATE);
    out8(RTC_DATA, RTC_16_HZ);
    out8(RTC_INDEX, RTC_CONTROL);
    out8(RTC_DATA, RTC_PERIODIC);
    pic_attach(IRQ_RTC, on_heartbeat);
    on_heartbeat();
}
