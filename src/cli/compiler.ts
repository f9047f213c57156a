/**
 * For a command that runs much code briefly, as the analyses do. By default V8 spends as long on optimising it as on
 * running it. It prints an error for a flag that it lacks, so the second is only for the release that it was tried in.
 */
export async function optimiseSparingly(): Promise<void> {
  const { setFlagsFromString } = await import('node:v8');
  setFlagsFromString('--max-inlined-bytecode-size-cumulative=150');
  if (process.versions.v8.startsWith('11.3.')) setFlagsFromString('--interrupt-budget=500000');
}
