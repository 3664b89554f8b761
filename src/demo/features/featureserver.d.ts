/** The package has no typings. Its handlers use only these members of Express's request and response. */
declare module '@koopjs/featureserver' {
  interface KoopResponse {
    status(code: number): KoopResponse;
    json(body: unknown): void;
  }
  type Handler = (request: { query: object; body: object }, response: KoopResponse, geojson: object) => void;
  const FeatureServer: {
    layerInfo: Handler;
    query: Handler;
    setLogger(options: { logger: Record<string, () => void> }): void;
  };
  export default FeatureServer;
}
