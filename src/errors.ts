/** Input that cannot be used. The message names the cause and is shown to the user as it is. */
export class Refusal extends Error {
  constructor(
    message: string,
    /** The layout field at fault, so that a form can mark it. */
    readonly field?: string,
  ) {
    super(message);
  }
}

/** The bytes changed under a request. The viewer waits for the new ones, and shows no error. */
export class Stale extends Refusal {
  constructor(message = 'The buffer changed while it was being read.') {
    super(message);
  }
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** Runs `work` and hands back its refusal instead of throwing it. */
export function orRefusal<T>(work: () => T): T | Refusal {
  try {
    return work();
  } catch (error) {
    if (error instanceof Refusal) return error;
    throw error;
  }
}
