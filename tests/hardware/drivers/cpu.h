/* Takes the place of drivers/cpu.h, so that a driver can run on the host against a model. */
#pragma once

#include "lib/base.h"

uint8_t in8(uint16_t port);
uint16_t in16(uint16_t port);
void out8(uint16_t port, uint8_t value);
void out32(uint16_t port, uint32_t value);
void cpu_await_interrupt(void);
