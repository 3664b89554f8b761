export interface ExperienceOptions {
  /** 18 stands for Experience Builder 1.16 to 1.18, and 19 for later ones. */
  react?: 18 | 19;
  /** One entry an instance; they become widget_1, widget_2 and so on. Without `config`: the widget's config.json. */
  widgets?: { config?: unknown; useMapWidgetIds?: string[]; outputDataSources?: string[] }[];
  /** The outputs that the app was saved with, by id. */
  dataSources?: Record<string, object>;
  /** Feature or image layers for the map, which opens on the first. */
  layers?: { url: string; title?: string; id?: string; definitionExpression?: string; visible?: boolean }[];
  /** False leaves out the Map widget, which makes a test much quicker. */
  map?: boolean;
  /** Shows the first widget's settings page, as the builder does. */
  builder?: boolean;
  dark?: boolean;
  locale?: string;
  widgetWidthPx?: number;
  viewport?: { width: number; height: number };
}
