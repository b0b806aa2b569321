import { inferred, must, section, should } from '../harness/index.js';

const TIMEOUT = 'needs the session time-out, and the clock moved through the hook unless that time is short';
const consumer = { actor: 'client', unreachable: 'It binds the consumer: see the suite s124-consumer.' } as const;

export const requirements = {
  ...section('Service 3.3, Functional requirements', {
    'R001.new-warning': must('A new warning is listed and served as it was issued.'),
    'R001.valid-until-cancelled': must('A warning with no cancellation date stays in force until it is cancelled.', {
      assisted: 'needs the clock moved, through the hook',
    }),
    'R002.in-force-until-date': must('A self-cancelling warning is in force before its cancellation date.'),
    'R002.ends-on-date': must('A self-cancelling warning is no longer in force after its cancellation date.'),
    'R003.cancels': must('A cancelling dataset ends each warning that it cancels.'),
    'R003.cancels-no-other': must('A dataset ends no warning but those that it names as cancelled.'),
    'R003.transmitted': must('A cancelling dataset is delivered to subscribers.'),
    'R004.both': must(
      'A dataset that cancels and has a cancellation date ends the warning at once, and itself on that date.',
    ),
    'R005.transmitted': must('An in-force bulletin is delivered to subscribers.'),
    'R005.keeps': must('A bulletin leaves in force the warnings that it lists, and those of other series.'),
    'R005.ends-the-rest': must('A bulletin ends the earlier warnings of its series that it leaves out.', {
      source: 'S-124 edition 2.0.0',
    }),
    'R005.ends-the-rest-before-2.0': inferred(
      'In earlier editions too, a bulletin ends the warnings that it leaves out.',
    ),
    'R006.every-subscriber': must('Each subscriber gets each new warning that it subscribed to.'),
    'R006.only-subscribers': must('A consumer that has not subscribed is sent no warning.'),
  }),

  ...section('Service 3.3, Non-functional requirements', {
    'NF001.signature-fields': must('Each message has a signature value and names its algorithm.'),
    'NF001.signature-verifies': must("The signature on a message with a dataset verifies under the provider's key."),
    'NF002.signature-varies': must('Messages with different datasets have different signatures.'),
    'NF003.available': must('The service answers whenever it is asked.'),
    'NF004.prompt-delivery': must('A new warning reaches a waiting consumer at once, within the deadline.'),
    'NF004.prompt-response': must('A request is answered instantly.', {
      unreachable: 'No limit is given. A request that outlasts the time-out fails its own check.',
    }),
    'NF005.modular': must("The service's functions can be changed one by one.", {
      unreachable: 'It concerns the architecture, which no request shows.',
    }),
  }),

  ...section('Service 7, Dynamic behaviour', {
    'auth.refuses-anonymous': must('A caller that is not authenticated is refused.'),
    'auth.refuses-wrong-credentials': must('A caller with wrong credentials is refused.'),
    'auth.capabilities': inferred(
      'capabilities/, though it needs no session, refuses a caller that is not authenticated.',
    ),
    'auth.whole-session': inferred(
      'Where a session cookie does not stand in for credentials at subscribe/, neither does it at downstream/, cack/ or pack/.',
    ),
  }),

  ...section('Design 6.1, General interaction', {
    'message.envelope': must('Every reply that has a defined body is a well-formed S100_Service_Message.'),
    'message.content-type': must('Messages are sent as text/xml.'),
    'message.property-types': must('Each property has a type from 0 to 5 that suits its value.'),
    'message.operation-name': inferred('A reply names the operation that it answers.'),
    'message.valid-datasets': must('Each dataset in composedOf is a valid S-124 dataset by itself.'),
    'tls.used': should('The service is offered over TLS.'),
    'consumer.checks-certificate': should("A consumer checks the server's certificate.", consumer),
  }),

  ...section('Design 6.2, Upload interface', {
    'upload.message': must(
      'A warning is delivered at downstream/ as an uploadData message with one unchanged dataset.',
    ),
    'upload.from-subscription': must(
      'A delivery under a subscription has the Boolean property FromSubscription, set to true.',
    ),
    'upload.outside-subscription': must('A one-time delivery does not claim to be from a subscription.', {
      unreachable: 'In the design only a subscription causes a delivery.',
    }),
    'upload.ack-request-type': must('AckRequest is a Boolean property.'),
    'upload.ack-request-present': inferred('Each delivery says, in AckRequest, whether it is to be acknowledged.'),
    'upload.exchange-metadata': must('Each delivery has ExchangeMetadata.'),
    'upload.discovery-metadata': should('ExchangeMetadata has the mandatory dataset discovery elements.', {
      source: 'S-100 Part 4a',
    }),
    'upload.queued': must('Warnings that are issued between two polls are all delivered.'),
    'upload.once': inferred(
      'A message that was fetched, and acknowledged if asked, is not delivered again, and its id is not used for the next.',
    ),
    'notification.created': must(
      'A new subscription is confirmed downstream, with its SubscriptionIdentifier and an Event.',
    ),
    'notification.removed': must(
      'Each removal of a subscription is confirmed downstream, with its identifier and an Event.',
    ),
    'notification.removed-by-provider': must('A subscription that the provider ends is reported downstream too.'),
  }),

  ...section('Design 6.3, Acknowledgement interface', {
    'pack.accepted': must("pack/ accepts a consumer's acknowledgement."),
    'pack.type-zero': inferred('pack/ refuses an AcknowledgementType other than 0.'),
    'cack.polled': must('cack/ can be polled within a session.'),
    'cack.message': must(
      "The provider's acknowledgement is a sendACK with a type, an ISO 8601 time, and the id of that consumer's message.",
    ),
    'cack.documented': should('The instance description says which messages are acknowledged.', {
      unreachable: 'That description is a document, which the service does not serve.',
    }),
    'consumer.acknowledges': must('A consumer acknowledges when asked, with the message id and type 0.', consumer),
  }),

  ...section('Design 6.4, Get interface', {
    'get.by-identifier': must('An identifier from the list gets that dataset and no other.'),
    'get.unknown-identifier': must('An identifier that names nothing gets no dataset.'),
    'get.no-parameters': must('A get with no parameters returns nothing, or every warning.'),
    'get.by-status': must('Status selects the datasets that the list shows with that status.'),
    'get.by-area-name': must('AreaName selects the warnings of that area.'),
    'get.by-locode': must('A UN/LOCODE selects the warnings of that place.'),
    'get.by-geometry': must('Geometry selects the warnings that lie in it.'),
    'get.by-period': must('TimePeriod selects the warnings that are valid in it.'),
    'get.filters-combine': must('A dataset must match every filter of a get.'),
    'get.true-intersection': inferred(
      "Geometry is compared with all of a warning's shape, not with its corners or its bounding box.",
    ),
    'get.holes': inferred('A hole in a polygon is no part of it, in a warning or in a filter.'),
    'get.antimeridian': inferred(
      'A warning that crosses the antimeridian is found on both sides of it, and nowhere else.',
    ),
    'get.cookies-optional': must('Get and Get List work both within a session and without one.'),
    'get.by-reference': must('Reference selects one information object.', {
      unreachable: 'The design gives this parameter no encoding.',
    }),
    'get.granted-only': must('A consumer gets only the warnings that the coordinator has granted it.', {
      unreachable: 'No operation grants or withholds access, and no reply shows what was granted.',
    }),
    'status.reply': must('getDatasetStatus answers with DatasetID, which is the requested id, and StatusCode.'),
    'status.agrees': must('StatusCode is the status that the list shows, before and after a cancellation.'),
    'status.unknown-identifier': inferred('An identifier that names nothing is not reported as in force.'),
  }),

  ...section('Design 6.5, Get List interface', {
    'list.entries': must('Each entry in describes has an identifier of its own, a status and a description.'),
    'list.empty': must('When nothing matches, the list is empty.'),
    'list.retrievable': inferred('Every warning that is listed as in force can be got by its identifier.'),
    'list.by-area-name': must('AreaName selects the entries of that area.'),
    'list.by-locode': must('A UN/LOCODE selects the entries of that place.'),
    'list.by-geometry': must('Geometry selects the entries that lie in it.'),
    'list.by-period': must('TimePeriod selects the entries that are valid in it.'),
    'list.filters-combine': must('An entry must match every filter of a list request.'),
  }),

  ...section('Design 6.6, Session interface', {
    'session.create': must('A GET with no cookies starts a new session and sets its cookies.'),
    'session.keep-alive': must('A GET with the cookies continues the same session.'),
    'session.keeps-messages': must('What waits for a session at downstream/ is still there after keepAlive.'),
    'session.end': must('A DELETE with the cookies ends that session and no other.'),
    'session.times-out': must('A session that is not used ends after the time-out.', { assisted: TIMEOUT }),
    'session.use-extends': must('keepAlive, and any other use, starts the time-out again.', { assisted: TIMEOUT }),
    'session.timeout-advertised': should('The capabilities give the session time-out.'),
    'session.required': inferred('Subscribing without a valid session is refused.'),
    'session.own-subscriptions': must("A consumer can neither see nor remove another's subscriptions."),
    'session.own-messages': must("A consumer is not sent another's messages."),
    'consumer.keeps-cookies': must('A consumer returns the session cookies.', consumer),
  }),

  ...section('Design 6.7, Subscribe interface', {
    'subscribe.everything': must('A subscription with no parameters covers every new warning.'),
    'subscribe.by-identifier': must('A subscription to one warning brings its updates, and no other warning.'),
    'subscribe.brings-cancellation': inferred(
      "A warning's cancellation reaches those who subscribed to it by id or by area.",
    ),
    'subscribe.by-sub-group': must("A sub-group's id can be subscribed to, and brings that group's warnings only."),
    'subscribe.by-status': must('A subscription with Status brings only warnings of that status.'),
    'subscribe.by-area-name': must('A subscription with AreaName brings only warnings of that area.'),
    'subscribe.by-locode': must('A subscription with a UN/LOCODE brings only warnings of that place.'),
    'subscribe.by-geometry': must('A subscription with Geometry brings only warnings that lie in it.'),
    'subscribe.filters-combine': inferred('A warning must match every filter of a subscription.'),
    'subscribe.one-for-many': must('A request that covers several warnings makes a single subscription.'),
    'subscriptions.listed': must(
      'getSubscriptionList gives the active identifiers as one semicolon-separated property.',
    ),
    'subscriptions.parameters': must('The list of subscriptions gives the parameters that each was made with.', {
      unreachable: 'The design returns identifiers only, and gives the parameters no encoding.',
    }),
    'remove.one': must('removeSubscription with an identifier removes that subscription and no other.'),
    'remove.all': must("removeSubscription with no identifier removes all of the caller's subscriptions."),
    'remove.stops-delivery': must('A subscription that was removed brings nothing more.'),
  }),

  ...section('Design 6.8, Capability interface', {
    'capabilities.properties': must(
      'getCapabilities answers, without a session, with the service metadata as properties.',
    ),
    'capabilities.interfaces': must('The capabilities say which interfaces can be used.', {
      unreachable: 'The design gives this property no name.',
    }),
    'capabilities.payload-formats': must('The capabilities name the payload format and its version.', {
      unreachable: 'The design gives these properties no names.',
    }),
  }),

  ...section('Service 6.10, Description interface', {
    'description.provided': must('The Description interface describes the service instance.', {
      assisted: 'needs its path, which the design does not give',
    }),
  }),

  ...section('Design 6.9, Status interface', {
    'root.200': must('The root of a working service answers 200.'),
    'errors.malformed': must('A body that is not a well-formed service message gets a 4xx.', {
      source: 'RFC 7231, 6.5',
    }),
    'errors.unknown-operation': inferred('An operation that the interface does not have gets a 4xx.'),
  }),

  ...section('Design 7.2, MCP connectivity', {
    'certificate.valid': must('The signing certificate is within its period of validity.', {
      source: 'RFC 5280, 6.1.3',
    }),
    'certificate.not-revoked': must("The service's certificates are not revoked."),
    'mcp.registered': should('A service in production is registered with the Maritime Connectivity Platform.', {
      unreachable: 'The registries are other services than the target.',
    }),
    'consumer.checks-revocation': must('A consumer checks revocation before it trusts a signature.', consumer),
  }),
};
