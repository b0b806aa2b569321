/** Reads an HTTP Basic `Authorization` header. Any other gives empty strings. */
export function basicCredentials(header: string): [user: string, password: string] {
  const encoded = /^Basic +([\w+/=]+)$/i.exec(header)?.[1] ?? '';
  const [user = '', ...password] = Buffer.from(encoded, 'base64').toString().split(':');
  return [user, password.join(':')];
}
