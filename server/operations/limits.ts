/** The limits that the command line sets. */
export interface Limits {
  /** One wire message, one row of COPY data, or one JSON request body. */
  readonly messageBytes: number;
  readonly uploadBytes: number;
  /** On each port. */
  readonly connections: number;
  /** For a PostgreSQL connection. 0 is no limit. */
  readonly idleSeconds: number;
  /** For a REST session. 0 is no limit. */
  readonly sessionSeconds: number;
  /** How long running work may go on once the server is asked to stop. */
  readonly drainSeconds: number;
}

export const LOGIN_SECONDS = 60;
export const MAX_REST_SESSIONS = 10_000;
export const MAX_PREPARED_STATEMENTS = 10_000;
export const MAX_PORTALS = 1000;

/** A row of a result, as it is sent. There is room for the longest string that a function can make. */
export const MAX_ROW_MEGABYTES = 512;

/** The protocol counts columns in 16 bits, which many clients read as signed. */
export const MAX_WIRE_COLUMNS = 32_767;

/** Sockets beyond the limit of clients, so that a full server can still say so, and take cancel requests. */
export const SPARE_SOCKETS = 1000;
