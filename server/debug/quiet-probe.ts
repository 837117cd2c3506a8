import type { Probe } from '../../language/runtime/inspection';

/** A probe that does nothing, to which subclasses add what they need. */
export class QuietProbe implements Probe {
  armed = false;

  consider(_rule: number): void {}

  operand<T>(value: T): T {
    return value;
  }

  test(_site: number, passed: boolean): boolean {
    return passed;
  }

  transition(_keys: readonly unknown[], _from: string): void {}

  statement(_site: number, _locals: readonly unknown[]): void {}

  enter(): void {}

  leave(): void {}
}
