"""The later policies in their papers' own order of steps, on plain lists whose heads are at 0.

They search where the C files keep counts and times, so that the two share no shortcut."""

from fractions import Fraction


class Model:
    def __init__(self, c):
        self.c, self.memory, self.referenced, self.victims = c, set(), set(), []

    def request(self, page):
        if page in self.memory:
            self.hit(page)
        else:
            self.miss(page, len(self.memory) == self.c)
            self.memory.add(page)

    def hit(self, page):
        self.referenced.add(page)

    def evict(self, page):
        self.memory.remove(page)
        self.victims.append(page)
        return page

    def take_r(self, page):
        was_set = page in self.referenced
        self.referenced.discard(page)
        return was_set


def take(page, *lists):
    """Removes the page from the list that has it. False if none does."""
    holders = [each for each in lists if page in each]
    for each in holders:
        each.remove(page)
    return bool(holders)


class Arc(Model):
    def __init__(self, c):
        super().__init__(c)
        self.p, self.t1, self.t2, self.b1, self.b2 = 0, [], [], [], []

    def hit(self, page):
        take(page, self.t1, self.t2)
        self.t2.append(page)

    def replace(self, page):
        if self.t1 and (len(self.t1) > self.p or page in self.b2 and len(self.t1) == self.p):
            self.b1.append(self.evict(self.t1.pop(0)))
        else:
            self.b2.append(self.evict(self.t2.pop(0)))

    def miss(self, page, full):
        c, t1, b1, b2 = self.c, self.t1, self.b1, self.b2
        if page in b1:
            self.p = min(self.p + max(1, Fraction(len(b2), len(b1))), c)
        elif page in b2:
            self.p = max(self.p - max(1, Fraction(len(b1), len(b2))), 0)
        elif len(t1) == c:
            self.evict(t1.pop(0))
            full = False
        elif len(t1 + b1) == c:
            b1.pop(0)
        elif len(t1 + self.t2 + b1 + b2) == 2 * c:
            b2.pop(0)
        if full:
            self.replace(page)
        (self.t2 if take(page, b1, b2) else t1).append(page)


class TwoQ(Model):
    def __init__(self, c):
        super().__init__(c)
        self.a1in, self.a1out, self.am = [], [], []

    def hit(self, page):
        if take(page, self.am):
            self.am.append(page)

    def miss(self, page, full):
        home = self.am if take(page, self.a1out) else self.a1in
        if full and (len(self.a1in) > self.c // 4 or not self.am):
            self.a1out.append(self.evict(self.a1in.pop(0)))
            if len(self.a1out) > self.c // 2:
                self.a1out.pop(0)
        elif full:
            self.evict(self.am.pop(0))
        home.append(page)


class Lirs(Model):
    def __init__(self, c):
        super().__init__(c)
        self.most_lir = max(c - max(2, c // 100), min(1, c - 1))
        self.stack, self.q, self.lir, self.latest = [], [], set(), None

    def request(self, page):
        if page != self.latest:
            super().request(page)
        self.latest = page
        if len(self.stack) > 8 * self.c:
            self.stack.remove(next(each for each in self.stack if each not in self.memory))

    def hit(self, page):
        take(page, self.q)
        if take(page, self.stack) or len(self.lir) < self.most_lir:
            self.lir.add(page)
        else:
            self.q.append(page)
        self.stack.append(page)
        if len(self.lir) > self.most_lir:
            self.q.append(self.stack.pop(0))
            self.lir.remove(self.q[-1])
        while self.stack and self.stack[0] not in self.lir:
            self.stack.pop(0)

    def miss(self, page, full):
        if full:
            self.evict(self.q.pop(0))
        self.hit(page)


class S3Fifo(Model):
    def __init__(self, c, threshold=2):
        super().__init__(c)
        self.threshold, self.small, self.main, self.ghosts, self.freq = threshold, [], [], [], {}

    def hit(self, page):
        self.freq[page] = min(self.freq[page] + 1, 3)

    def evict_small(self):
        while self.small:
            page = self.small.pop(0)
            if self.freq[page] < self.threshold:
                self.ghosts.append(self.evict(page))
                del self.ghosts[:max(0, len(self.ghosts) - 9 * self.c // 10)]
                return
            self.freq[page] = 0
            self.main.append(page)

    def evict_main(self):
        while self.freq[self.main[0]]:
            self.freq[self.main[0]] -= 1
            self.main.append(self.main.pop(0))
        self.evict(self.main.pop(0))

    def miss(self, page, full):
        home = self.main if take(page, self.ghosts) else self.small
        while len(self.memory) == self.c:
            if len(self.main) > self.c - self.c // 10 or not self.small:
                self.evict_main()
            else:
                self.evict_small()
        self.freq[page] = 0
        home.append(page)


class ClockPro(Model):
    """One circle, which turns under HANDhot: that hand is at index 0."""

    def __init__(self, c):
        super().__init__(c)
        self.m_c, self.circle, self.status = max(1, c // 20), [], {}

    def pages(self, *statuses):
        return [page for page in self.circle if self.status[page] in statuses]

    def to_head(self, page, status):
        take(page, self.circle)
        self.circle.append(page)
        self.status[page] = status

    def drop_failed(self, page):
        self.circle.remove(page)
        self.m_c = max(1, self.m_c - 1)

    def promote(self, page):
        self.to_head(page, "hot")
        self.m_c = max(1, min(self.m_c + 1, self.c - 1))
        while len(hot := self.pages("hot")) > self.c - self.m_c:
            self.to_head(hot[0], "hot" if self.take_r(hot[0]) else "cold")
            for passed in self.circle[:self.circle.index([*self.pages("hot"), self.circle[0]][0])]:
                if self.status[passed] == "evicted":
                    self.drop_failed(passed)
                elif self.status[passed] == "test":
                    self.status[passed] = "failed"

    def hand_cold(self):
        while self.take_r(page := self.pages("cold", "test", "failed")[0]):
            if self.status[page] == "test":
                self.promote(page)
            else:
                self.to_head(page, "test")
        self.evict(page)
        if self.status[page] == "test":
            self.status[page] = "evicted"
        elif self.status[page] == "failed":
            self.drop_failed(page)
        else:
            self.circle.remove(page)

    def miss(self, page, full):
        if full:
            self.hand_cold()
        if page in self.circle:
            self.promote(page)
        else:
            self.to_head(page, "hot" if len(self.memory) < self.c - self.m_c and not full
                         else "test")
        if len(evicted := self.pages("evicted")) > self.c:
            self.drop_failed(evicted[0])


class ActiveInactive(Model):
    """It forgets no shadow, which shows that those that the C file forgets do not matter."""

    def __init__(self, c, ratio=3):
        super().__init__(c)
        self.ratio, self.active, self.inactive, self.age, self.shadows = ratio, [], [], 0, {}

    def activate(self, page):
        self.active.append(page)
        self.age += 1

    def miss(self, page, full):
        while len(self.memory) == self.c:
            if len(self.active) > self.ratio * len(self.inactive):
                self.take_r(self.active[0])
                self.inactive.append(self.active.pop(0))
            elif self.take_r(self.inactive[0]):
                self.activate(self.inactive.pop(0))
            else:
                self.shadows[self.evict(self.inactive.pop(0))] = self.age
                self.age += 1
        if page in self.shadows and self.age - self.shadows[page] <= len(self.active):
            self.activate(page)
        else:
            self.inactive.append(page)
