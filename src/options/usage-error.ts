/** A fault in options, flags or the config file. Its message is all that the user needs, so it has no stack trace. */
export class UsageError extends Error {
  override name = 'UsageError';

  constructor(message: string) {
    super(message);
    this.stack = `${this.name}: ${message}`;
  }
}
