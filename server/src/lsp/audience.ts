// Which of our own notifications a client wants. Some editors warn about each one that they do not know.
import type { Connection, NotificationType } from 'vscode-languageserver';

const PRIVATE = 'wordspace/private/';

interface Wishes {
  /** `wordspace/statistics`, which the client can turn off when it starts the server. */
  statistics: boolean;
  /** A client asks for the private notifications by sending any private message. */
  private: boolean;
}

const wishes = new WeakMap<Connection, Wishes>();

export function wishesOf(connection: Connection): Wishes {
  const known = wishes.get(connection) ?? { statistics: true, private: false };
  wishes.set(connection, known);
  return known;
}

/** To be called for each message that the client sends. */
export function noteMessage(connection: Connection, method: string): void {
  if (method.startsWith(PRIVATE)) wishesOf(connection).private = true;
}

/** Sends one of our own notifications that no request has asked for, if the client wants it. */
export async function announce<Params>(
  connection: Connection,
  type: NotificationType<Params>,
  params: NoInfer<Params>,
): Promise<void> {
  const wanted = wishesOf(connection);
  if (type.method.startsWith(PRIVATE) ? wanted.private : wanted.statistics)
    await connection.sendNotification(type.method, params);
}
