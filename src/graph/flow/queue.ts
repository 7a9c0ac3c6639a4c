/** First in, first out, in constant time. Its array is used again each time that it runs empty. */
export class Queue<T> {
  private readonly items: (T | undefined)[] = [undefined];
  private next = 0;
  private end = 0;

  push(item: T): void {
    this.items[this.end++] = item;
  }

  take(): T | undefined {
    if (this.next === this.end) return undefined;
    const item = this.items[this.next];
    this.items[this.next++] = undefined;
    if (this.next === this.end) this.next = this.end = 0;
    return item;
  }
}
