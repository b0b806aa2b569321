import { inferred, may, must, section, should } from '../harness/index.js';

const prose = { profiles: ['prose'] };
const openapi = { profiles: ['openapi'] };
const client = { actor: 'client', unreachable: 'It binds the client: see the suite nena-si-client.' } as const;

export const requirements = {
  ...section('3.6 Spatial Interface', {
    'transactions.near-real-time': must(
      'A change to the authoritative data shows as a transaction within the deadline.',
    ),
    'formats.geopackage': must('GeoPackage is among the supported formats.'),
    'formats.wfs': may('Transactions may also be offered through a WFS.', {
      unreachable: 'The text gives no URL or form for it. If it is a listed format, formats.usable asks for it.',
    }),
    'si.first-version': must('The first Spatial Interface is offered too.', {
      unreachable: 'It is an Atom feed: see the suite nena-si1.',
    }),
    'events.element-state': must('The SI serves ElementState, and lets each ECRF and LVF that it feeds subscribe.', {
      unreachable: 'It is a SIP event: see the suite nena-events.',
    }),
  }),

  ...section('3.6.1.2 Change event notification', {
    'ids.unique': must('No two transactions have the same identifier.'),
    'ids.increasing': must('Numeric identifiers rise from each transaction to the next, at any length.'),
    'ids.gapless': should('Numeric identifiers leave no gap that the list does not show.'),
    'notify.every-subscriber': must('Each new transaction is announced to every subscriber.'),
    'notify.any-change': must('A transaction that only updates, or only deletes, is announced like any other.'),
    'notify.message': must('A notification is an HTTPS POST of JSON to the whole URL that the subscriber gave.'),
    'notify.content': must(
      "A notification gives the transaction's identifier, and any count in it is that of its operations.",
    ),
    'notify.only-new': must('A notification holds only transactions since the last one that was accepted.'),
    'notify.in-order': must('Transactions are announced in their order.'),
    'notify.independent': must('A subscriber that does not answer delays no other.'),
    'client.https-endpoint': must('A subscriber offers an HTTPS endpoint for notifications.', client),
    'client.survives-gaps': must('A client copes with gaps, and ignores a transaction whose count is zero.', client),
  }),

  ...section('3.6.1.3 Subscriber queuing', {
    'notify.redelivered': must('A notification that the subscriber refused is kept and sent again.'),
    'notify.durable': must("A subscriber's queue survives a failure of the server.", {
      unreachable: 'No request restarts the target.',
    }),
  }),

  ...section('3.6.1.4 RESTful API', {
    'versions.listed': must('Versions lists the supported versions of the interface.'),
    'json.schema': must('Each JSON reply has the members and types that its table gives.'),
    'json.media-type': must('JSON replies are sent as application/json.', { source: 'RFC 8259, 11' }),
    'parameters.required': must('A request without a mandatory parameter is refused.'),
    'parameters.typed': inferred('A parameter of the wrong type, or out of its range, is refused.'),
    'parameters.boundaries': must("A parameter's least and greatest lawful values are accepted."),
    'statuses.declared': inferred(
      "A refusal has a status from the operation's table, or a general 4xx, and is never a 5xx.",
    ),
    'paging.limit': must('A page has at most limit items.'),
    'paging.start': must('A page begins with item number start, counted from 1.'),
    'paging.count': must('count is the number of items in the page.'),
    'paging.total-count': must('totalCount is the number of items on all pages together.'),
    'paging.past-the-end': inferred('A start beyond the last item gives no items.'),
  }),

  ...section('3.6.1.4.1 Subscribers', {
    'subscribe.returns-subscriber': must('Subscribing answers 200 with the name and URL that were given, and an id.'),
    'subscribe.unique-id': must('Each subscriber has an id of its own.'),
    'subscribe.https-only': inferred('A notifyUrl that is not HTTPS is refused.'),
    'subscribe.expires': must(
      'expires is the time, in the future, at which the server will end the subscription.',
      prose,
    ),
    'subscribe.expiry-honoured': inferred('A subscription lasts no longer than the expiry that was asked for.', prose),
    'subscribe.zero-ends': inferred(
      'An expiry of 0 ends the subscription with that name and URL, and no other.',
      prose,
    ),
    'subscribe.lapses': must('No notification is sent after the time in expires.', {
      ...prose,
      assisted: 'needs the clock moved, through the hook',
    }),
  }),

  ...section('3.6.1.4.2 Commit', {
    'commit.200': must('Committing a transaction answers 200.'),
    'commit.idempotent': must('Committing a transaction again changes nothing.', { source: 'RFC 9110, 9.2.2' }),
    'commit.480': must('A commit for an unknown subscriber answers 480.'),
    'commit.481': must('A commit of an unknown transaction answers 481 and records nothing.'),
  }),

  ...section('3.6.1.4.3 Committed and 3.6.1.4.4 Not Committed', {
    'committed.exact': must('committed lists just the transactions that this subscriber has committed.'),
    'committed.partition': must('Each transaction since subscribing is in exactly one of committed and notCommitted.'),
    'committed.ordered': must('Both lists are in the order of the transactions, whatever the order of the commits.'),
    'committed.per-subscriber': must("One subscriber's commit changes no other's lists."),
    'committed.480': must('Both lists answer 480 for an unknown subscriber.'),
  }),

  ...section('3.6.1.4.5 Transactions', {
    'transactions.ordered': must('The list of transactions runs from the oldest to the newest.'),
    'transactions.date': must('transactionDate is when the transaction was committed.'),
    'transactions.count': must("A transaction's count, or its modified items, cover all of its operations."),
    'since.after-id': must('since lists just the transactions after the given one.', prose),
    'since.404': must('since answers 404 for an unknown transaction.', prose),
    'since.time-lapse': must('since lists just the transactions of the last timeLapse seconds.', openapi),
    'transaction.details': must(
      'One transaction is returned as its Transaction object, or in the prose as its package.',
    ),
    'transaction.404': must('An unknown transaction answers 404.'),
  }),

  ...section('3.6.1.3.4 Transactions details', {
    'details.one': must('The details of one identifier are the package of that transaction.', prose),
    'details.range': must('A range with a colon includes both of its ends.', prose),
    'details.list': must(
      'Identifiers between semicolons, also mixed with ranges, give just those transactions.',
      prose,
    ),
    'details.package-each': must('Each transaction has a package of its own.', prose),
    'details.gap': must('A gapped identifier in the list does not fail the request, and has no operations.', prose),
    'details.malformed': inferred('A transactionIdsList that is not of the stated form is refused.', prose),
    'export.one': must('export returns the deltas of that transaction.', openapi),
    'export.from': must('export/from returns the deltas of that transaction and of all later ones, in order.', openapi),
    'data.481': must('Asking for the data of an unknown transaction answers 481.'),
    'data.482': must('Asking for data in a format that is not supported answers 482.'),
    'data.483': must('Asking for a transfer coding that is not supported answers 483.', prose),
    'data.media-type': must('A package is sent with the media type of its format, or in a container.'),
    'coding.applied': must('Each listed transfer coding is applied when it is asked for.', prose),
    'coding.none-by-default': must('No coding is applied when none is asked for.', prose),
    'client.skips-gaps': should('A client does not ask for gapped identifiers.', client),
  }),

  ...section('3.6.1.3.5 Database snapshot', {
    'snapshot.current': must('A snapshot is the whole database as it is now.', prose),
    'replication.exact': must('An earlier state plus the deltas since equals the current state, feature for feature.'),
    'replication.consistent': must('A snapshot that is taken while others write holds only whole transactions.', prose),
  }),

  ...section('3.6.1.3.6 Supported formats and 3.6.1.3.7 Transfer encodings', {
    'formats.usable': must('Each listed format can be asked for by its name.'),
    'formats.default': must('A request that names no format, unless it is refused, gets GeoPackage.', prose),
    'formats.registered': must('The listed formats have media types of the form that IANA registers.', prose),
    'codings.registered': must('The listed transfer codings have registered names.', prose),
  }),

  ...section('3.6.1.5 Security considerations', {
    'tls.enforced': must('The interface is served over TLS and not without it.'),
    'tls.traceable': must('The certificate of a server inside the NGCS is traceable to the PCA.'),
    'tls.outside-authority': must(
      'A server outside the NGCS has a certificate from a public authority that its clients inside accept.',
      {
        unreachable:
          'The parties agree on which. Every request verifies the chain against the authority that you name.',
      },
    ),
    'tls.needs-certificate': must('A client with no certificate is refused.'),
    'tls.refuses-untrusted': must('A client whose certificate is from another authority is refused.'),
    'tls.refuses-expired': must('A client whose certificate has expired is refused.', { source: 'RFC 5280, 6.1.3' }),
    'notify.client-certificate': must('The server presents a trusted certificate of its own when it notifies.'),
    'notify.checks-endpoint': must('The server notifies no endpoint whose certificate it cannot trust.'),
    'notify.hmac': may('A notification can carry an HMAC of its body under a shared secret.'),
    'security.second-method': should('A second means of authentication is considered for clients outside the NGCS.', {
      unreachable: 'It binds the design. If an HMAC is chosen, notify.hmac checks it.',
    }),
    'policy.403': must('A client that the policy does not allow gets 403 from the operations that list it.'),
    'errors.454': must('An error with no status of its own answers 454.', {
      unreachable: 'No request makes a correct server fail. 454 is accepted wherever a refusal has no named status.',
    }),
  }),

  ...section('4.24 SI Server', {
    'transactions.one-per-upload': must('The changes of one upload form one transaction.'),
    'transactions.validated': must('Only changes that have passed quality control are committed.', {
      unreachable: 'The text sets no rule that an upload has to pass. package.nena-layers judges what was committed.',
    }),
    'package.valid': must('Each package is a valid GeoPackage.', {
      source: 'OGC 12-128, core, features and attributes',
    }),
    'package.marker': must('Each feature of a delta is marked as an Insert, an Update or a Delete.'),
    'package.marker-true': must('The marker says what was done to the feature, and the feature is as it was uploaded.'),
    'package.counts': must("The marked features of a package add up to its transaction's counts."),
    'package.nena-layers': inferred(
      'Packages have the required layers and fields of an edition of NENA-STA-006, and its NGUIDs (006.3, sections 3.6 and 4).',
    ),
    'ingress.geopackage': should('The ingress interface takes GeoPackage and other common formats.', {
      unreachable: 'The ingress interface is not specified; the hook stands in for it.',
    }),
    'server.placement': may(
      'The server may aggregate data inside the NGCS, or take in that of certain providers outside it.',
      {
        unreachable: 'It is a choice of deployment, and the interface is the same.',
      },
    ),
    'events.gap-overlap': must('A server in a deployment that is wholly inside the NGCS reports gaps and overlaps.', {
      unreachable: 'It is a SIP event: see the suite nena-events.',
    }),
    'server.discrepancy-reports': should('A server inside the NGCS takes and sends GIS discrepancy reports.', {
      unreachable: 'That is another web service: see the suite nena-dr.',
    }),
  }),

  ...section('4.3.4 and Appendix B, Area of responsibility', {
    'boundary.inside': must("An agency's data lies inside its provisioning boundary."),
    'boundary.covered': must("An agency's service boundaries cover all of its provisioning boundary."),
    'data.appendix-b': must('The data follows the provisioning model of Appendix B.', {
      unreachable: "Our copy lacks that appendix's tables. The NENA-STA-006 layers are checked instead, as a warning.",
    }),
    'data.mandatory-values': must(
      'A mandatory attribute has a value, as has a conditional one whose condition holds.',
      {
        unreachable: 'Our copy lacks the tables that say which attributes those are.',
      },
    ),
    'data.value-types': must('Each value keeps to the characters or the form of its type in Appendix B.', {
      unreachable: 'Our copy lacks the tables that give each attribute its type.',
    }),
    'data.cldxf': must('Where Appendix B and CLDXF define a field differently, CLDXF holds.', {
      unreachable: 'Our copy lacks the tables that define the fields.',
    }),
    'data.convertible': must('The data can be converted to and from the NG9-1-1 GIS Data Model with no manual step.', {
      unreachable: 'Our copy lacks the tables that it would be converted from.',
    }),
  }),

  ...section('4.6.11 SI of a PSAP', {
    'psap.gis-server': may('A PSAP may serve its GIS data over a Spatial Interface.', {
      unreachable: 'It is a choice of deployment. Run this suite and nena-si1 against a PSAP that does.',
    }),
    'psap.first-si': must('A PSAP that has an SI offers the first version, and may add SIv2.', {
      unreachable: 'It binds the PSAP. The suite nena-si1 judges its feed.',
    }),
    'psap.mcs': may('A PSAP may run an MSAG Conversion Service, or use that of the NGCS.', {
      unreachable: 'It is a choice of deployment. The suite nena-mcs judges either.',
    }),
  }),

  ...section('10.29 Status Codes', {
    'statuses.registry': must('IANA lists the status codes of i3 in its registry.', {
      unreachable:
        'It binds IANA. The codes of the SI are checked with their operations, 469 in nena-gcs and nena-mcs, and 470 to 475 in nena-dr; the rest are for other services.',
    }),
  }),
};
