// What the last check of a text has left for the next, for as long as the settings that it depends on stay the same.
import type { Judge } from '../findings/judge';
import type { LayoutMemory } from '../tables/memory';

export class CheckMemory<Memory extends LayoutMemory<Judge>> {
  constructor(
    private readonly create: () => Memory,
    private kept?: { settings: string; memory: Memory },
  ) {}

  for(settings: string): Memory {
    if (this.kept?.settings !== settings) this.kept = { settings, memory: this.create() };
    return this.kept.memory;
  }

  /** The memory for the next state of the text. */
  changed(change: (memory: Memory) => Memory): CheckMemory<Memory> {
    return new CheckMemory(this.create, this.kept && { ...this.kept, memory: change(this.kept.memory) });
  }
}
