/** The changes that the faults and dialects are made of. */
import type { Property } from '../../../formats/s124/message.js';
import { defineVariants } from '../../host/variant.js';
import type { Alteration, PartsOf } from '../../host/parts.js';
import { Http, type Outgoing } from '../http.js';
import { Tasks } from './reference/tasks.js';
import { Wire } from './reference/wire.js';

const CLASSES = [Http, Wire, Tasks] as const;

export type Parts = PartsOf<typeof CLASSES>;
export type Alter = Alteration<Parts>;

export const { fault, dialect } = defineVariants('s124-consumer', CLASSES);

/** Changes the requests whose method and path, such as `GET session/`, match. */
export const onRequest =
  (which: RegExp, edit: (outgoing: Outgoing) => Partial<Outgoing>): Alter =>
  (reference) => ({
    exchange: (outgoing) =>
      reference.exchange(
        which.test(`${outgoing.method} ${String(outgoing.url)}`) ? { ...outgoing, ...edit(outgoing) } : outgoing,
      ),
  });

/** With no value, the header is left out. */
export const withHeader = (which: RegExp, name: string, value?: string): Alter =>
  onRequest(which, ({ headers = {} }) => {
    const { [name]: _replaced, ...others } = headers;
    return { headers: value === undefined ? others : { ...others, [name]: value } };
  });

export const onText =
  (edit: (xml: string) => string): Alter =>
  (reference) => ({ compose: (operation, properties) => edit(reference.compose(operation, properties)) });

export const onProperties =
  (operations: RegExp, edit: (properties: Property[]) => Property[]): Alter =>
  (reference) => ({
    compose: (operation, properties) =>
      reference.compose(operation, operations.test(operation) ? edit(properties) : properties),
  });

export const onProperty = (key: string, edit: (property: Property) => Partial<Property>, operations = /./): Alter =>
  onProperties(operations, (properties) =>
    properties.map((each) => (each.key === key ? { ...each, ...edit(each) } : each)),
  );
