import { randomUUID } from 'node:crypto';
import type { AttributeValue } from '@opentelemetry/api';
import {
  defaultResource,
  detectResources,
  envDetector,
  type Resource,
  resourceFromAttributes,
} from '@opentelemetry/resources';
import type { OtelReporterOptions } from '../options.js';

/** The SDK's defaults, then the environment's attributes, then the given ones. */
export function resourceOf(given: OtelReporterOptions['resource']): Resource {
  const attributes = Object.entries({
    ...defaultResource().attributes,
    // Without it, the series of cluster workers would overwrite each other.
    'service.instance.id': randomUUID(),
    ...detectResources({ detectors: [envDetector] }).attributes,
    ...given,
  }).map(([key, value]: [string, AttributeValue | undefined]): [string, AttributeValue | undefined] => [
    key.toWellFormed(),
    typeof value === 'string' ? value.toWellFormed() : value,
  ]);
  return resourceFromAttributes(Object.fromEntries(attributes));
}
