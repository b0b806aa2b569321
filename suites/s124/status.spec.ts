/** The Status, Capability and Description interfaces. */
import { expect, untested } from '../harness/index.js';
import { messageOf, Service } from '../common/s124/service.js';
import { check } from './suite.js';

const SAMPLES = 20;

check('root-answers-200', ['root.200'], async ({ service }) => {
  expect(await service.http.get('')).toHaveStatus(200);
});

check('service-answers-every-time', ['NF003.available'], async ({ service }) => {
  for (let count = 1; count <= SAMPLES; count++) {
    const response = await (count % 2 === 0 ? service.list() : service.capabilities());

    expect(response, `request ${count} of ${SAMPLES}`).toHaveStatus('2xx', '4xx');
  }
});

for (const path of ['warning', 'list']) {
  const operation = path === 'list' ? 'getAccessibleInformation' : 'getS124Information';

  check(`${path}-refuses-malformed-xml`, ['errors.malformed'], async ({ service }) => {
    const unclosed = service.message(operation).replace(/<\/[^<]+>\s*$/, '');

    expect(await service.post(`${path}/`, unclosed)).toHaveStatus('4xx');
  });
}

check('unknown-operation-is-refused', ['errors.unknown-operation'], async ({ service }) => {
  expect(await service.call('warning/', 'noSuchOperation')).toHaveStatus('4xx', 501);
});

check('capabilities-are-properties', ['capabilities.properties'], async ({ service, context }) => {
  const response = await new Service(context, service.http.as(service.http.identity)).capabilities();

  expect(response).toHaveStatus('2xx');
  const keys = messageOf(response).properties.map(({ key }) => key);
  expect(keys, 'the keys of the properties').toSatisfy((all) => all.length > 0 && all.every(Boolean), 'one or more');
});

check('description-is-provided', ['description.provided'], async ({ service, description }) => {
  const { path, method } = description ?? untested('the design gives it no path: set options.descriptionPath');

  const response = method === 'POST' ? await service.call(path, 'getDescription') : await service.http.get(path);

  expect(response).toHaveStatus('2xx');
  const isMessage = response.text().includes('S100_Service_Message');
  const content = isMessage
    ? messageOf(response)
        .properties.map(({ value }) => value)
        .join('')
    : response.text();
  expect(content.trim(), 'the description').toBePresent();
});
