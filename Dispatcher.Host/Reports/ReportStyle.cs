namespace BikeDispatch.Host.Reports;

/// <summary>The style sheet that every report carries inside it.</summary>
internal static class ReportStyle
{
    public static readonly Html Css = Html.Of(
        $$"""
        :root { color-scheme: light; print-color-adjust: exact; -webkit-print-color-adjust: exact }
        body {
          font: 15px/1.5 system-ui, sans-serif;
          color: #1b2430;
          background: #fff;
          max-width: 1120px;
          margin: 0 auto;
          padding: 36px 24px
        }
        h1 { font-size: 28px; line-height: 1.25; margin: 8px 0 24px; text-wrap: balance; overflow-wrap: anywhere }
        h2 { font-size: 21px; margin: 40px 0 4px; padding-top: 16px; border-top: 1px solid #d5dae1; break-after: avoid }
        .about, .lead, footer { color: #525d6b; margin: 0 0 12px; break-after: avoid }
        footer { margin-top: 40px; font-size: 13px }
        .synthetic {
          background: #ffe9a8;
          color: #5c4400;
          border-radius: 4px;
          padding: 2px 8px;
          margin-left: 8px;
          font-weight: 600
        }
        .figures, .beside { display: flex; flex-wrap: wrap; gap: 16px }
        .figures div { flex: 1 1 150px; background: #f3f5f8; border-radius: 8px; padding: 12px 16px; color: #525d6b }
        .figures b { display: block; font-size: 26px; color: #1b2430 }
        .beside figure { flex: 1 1 300px }
        figure { margin: 8px 0; break-inside: avoid }
        figcaption, caption { font-size: 15px; font-weight: 600; text-align: left; padding: 10px 0 4px }
        caption small, figcaption small { font: inherit; font-weight: 400; color: #525d6b; margin-left: 8px }
        svg { width: 100%; display: block }
        svg text { font-size: 12px; fill: #525d6b }
        .legend span { margin-right: 16px; font-size: 13px; white-space: nowrap }
        .legend svg { display: inline; width: 28px }
        .wide { overflow-x: auto }
        table { border-collapse: collapse; font-variant-numeric: tabular-nums }
        tr { break-inside: avoid }
        th, td { padding: 4px 12px; text-align: right; border-bottom: 1px solid #e4e8ed }
        th:first-child { text-align: left; padding-left: 0; overflow-wrap: anywhere }
        tbody th { font-weight: 400 }
        thead th { color: #525d6b }
        .heat { width: 100%; min-width: 900px; table-layout: fixed; font-size: 11px }
        .heat th, .heat td { padding: 3px 0; text-align: center; border: 1px solid #fff; white-space: nowrap }
        .heat th:first-child { width: 23%; text-align: left; font-size: 13px; white-space: normal; line-height: 1.2 }
        .heat td { background: #f7f8fa }
        .heat .total { width: 5.5%; background: none; font-weight: 600; font-size: 12px }
        .heat .p1 { background: #e3eefa }
        .heat .p2 { background: #bdd7f2 }
        .heat .p3 { background: #86b5e3 }
        .heat .p4 { background: #3474b8; color: #fff }
        .heat .p5 { background: #174a85; color: #fff }
        .heat .n1 { background: #fdeadb }
        .heat .n2 { background: #fac9a3 }
        .heat .n3 { background: #f29c5c }
        .heat .n4 { background: #bf5410; color: #fff }
        .heat .n5 { background: #853407; color: #fff }
        h1.long { font-size: 22px; line-height: 1.35; text-wrap: pretty }
        .figures:has(> :nth-child(5)) b { font-size: 19px; white-space: nowrap }
        .figures:has(> :nth-child(6)) div { flex-basis: 25% }
        .figures:has(> :nth-child(7)) div:first-child { flex-basis: 100% }
        .figures small { display: block; font-size: 14px; color: #1b2430 }
        .grids, .thirds {
          display: grid;
          gap: 4px 24px;
          grid-template-columns: repeat(auto-fill, minmax(min(100%, 420px), 1fr))
        }
        .thirds { grid-template-columns: repeat(auto-fill, minmax(290px, 1fr)) }
        .grids.narrow { grid-template-columns: repeat(auto-fill, minmax(230px, 1fr)) }
        .grids table, .variants { width: 100%; font-size: 13px }
        .variants td { white-space: nowrap }
        .variants th:first-child { min-width: 150px }
        .grids .heat { min-width: 0; table-layout: auto }
        .grids .heat td { padding: 6px }
        .grids .heat thead th { padding-inline: 4px }
        .grids .heat th:first-child { width: auto; overflow-wrap: normal }
        .heat .untried { background: none }
        td.chosen { outline: 2px solid #1b2430; outline-offset: -2px; font-weight: 700 }
        tr.chosen > * { background: #eef4fb; font-weight: 600 }
        .quiet { color: #66717f }
        .better { color: #146c4c }
        .worse { color: #a8430a }
        .map { background: #f3f5f8; border-radius: 8px }
        svg .on-bar { fill: #fff; font-weight: 600 }
        svg .rank {
          fill: #1b2430;
          font-weight: 700;
          stroke: #fff;
          stroke-width: 3px;
          stroke-linejoin: round;
          paint-order: stroke
        }
        figcaption, li, .about, .lead { overflow-wrap: anywhere }
        .legend span { display: inline-block; white-space: normal }
        pre {
          background: #f3f5f8;
          border-radius: 8px;
          padding: 12px 16px;
          font-size: 13px;
          overflow-x: auto;
          user-select: all
        }
        summary { cursor: pointer; color: #1f62a8; padding: 6px 0; font-size: 13px }
        @page { size: landscape; margin: 12mm }
        @media print {
          body { padding: 0; max-width: none; zoom: .8 }
          h2 { margin-top: 12px }
          footer { margin-top: 8px; break-before: avoid }
        }
        @media print {
          .wide { overflow: visible }
          .heat { min-width: 0 }
          details:not([open]) { display: none }
        }
        @media print {
          section:not(:has(> .wide > .heat)) { break-inside: avoid }
          .map { max-height: 100mm }
          .grids td, .grids th { padding-block: 2px }
        }
        """
    );
}
