/** The program is one file, so its second thread runs it too, with this argument. No shell can pass a NUL. */
export const SCAN_THREAD = '\0scan';
