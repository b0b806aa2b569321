/** Where notifications may go. A subscriber names the URL, so without this the mock would call any host for anyone. */
import { lookup, type LookupAddress } from 'node:dns';
import { BlockList, isIP, isIPv6, type LookupFunction } from 'node:net';
import { InputError } from '../../../formats/errors.js';

type Resolve = (
  host: string,
  options: { all: true },
  done: (error: Error | null, found: LookupAddress[]) => void,
) => void;

const LOOPBACK = new BlockList();
LOOPBACK.addSubnet('127.0.0.0', 8);
LOOPBACK.addAddress('::1', 'ipv6');

const isLoopback = (address: string): boolean =>
  isIP(address) !== 0 && LOOPBACK.check(address, isIPv6(address) ? 'ipv6' : 'ipv4');

export const namesLoopback = ({ hostname }: URL): boolean =>
  hostname === 'localhost' || isLoopback(hostname.replace(/^\[|\]$/g, ''));

/** The hosts as a URL spells them. */
export function allowedHosts(hosts: readonly string[] = []): Set<string> {
  const spelled = (host: string): string => {
    const url = `https://${isIPv6(host) ? `[${host}]` : host}`;
    if ((isIPv6(host) || /^[^\s/:@?#*\\]+$/.test(host)) && URL.canParse(url)) return new URL(url).hostname;
    throw new InputError(
      `--notify-host takes one host name or address, with no scheme, port or wildcard, not "${host}".`,
    );
  };
  return new Set(hosts.map(spelled));
}

/** Checks the very addresses that the socket will use, since even `localhost` can be made to point elsewhere. */
export function loopbackLookup(resolve: Resolve = lookup): LookupFunction {
  return (host, options, done) =>
    resolve(host, { ...options, all: true }, (error, found) => {
      const addresses = error ? [] : found.filter(({ address }) => isLoopback(address));
      const [first] = addresses;
      if (!first) done(error ?? new Error(`${host} is not a loopback address.`), []);
      else if (options.all) done(null, addresses);
      else done(null, first.address, first.family);
    });
}
