// Draws each plot of a report from the JSON beside it. See Plot.java for the data.
'use strict';

const COLORS = ['#6b2d90', '#1b9e77', '#d95f02', '#2c7fb8', '#e7298a', '#8c6d1f', '#666666'];
const GRID = {left: 12, right: 28, top: 56, bottom: 28, containLabel: true};

const number = (value) => value.toLocaleString('en-US', {maximumSignificantDigits: 4});
const percent = (value) => `${number(100 * value)}%`;
const formatOf = (axis) => (axis.scale === 'percent' ? percent : number);

function axis(spec, placement) {
  const common = {name: spec.label, nameTextStyle: {align: 'left'}, ...placement};
  if (spec.scale === 'names') {
    const axisLabel = {hideOverlap: true, width: 90, overflow: 'truncate'};
    return {...common, type: 'category', data: spec.names, axisLabel};
  }
  return {
    ...common,
    type: spec.scale === 'log' ? 'log' : 'value',
    scale: spec.scale === 'fitted',
    minInterval: spec.scale === 'count' ? 1 : 0,
    axisLabel: {formatter: formatOf(spec), hideOverlap: true},
  };
}

function chart(plot) {
  return {
    grid: GRID,
    legend: {show: plot.series.length > 1, type: 'scroll', itemWidth: 16, itemHeight: 9},
    // Rich text is drawn and never parsed as HTML, so names stay text.
    tooltip: {trigger: 'axis', renderMode: 'richText', valueFormatter: formatOf(plot.y)},
    xAxis: axis(plot.x, {nameLocation: 'middle', nameGap: 28, nameTextStyle: {}}),
    yAxis: axis(plot.y, {}),
    series: plot.series.map((series) => ({
      name: series.name,
      type: plot.kind,
      data: series.points,
      symbolSize: 6,
      barMaxWidth: 48,
      showSymbol: series.points.length <= 60,
    })),
  };
}

function network(plot) {
  const degrees = plot.nodes.map(() => 0);
  plot.tails.forEach((tail) => degrees[tail]++);
  const roles = [...new Set(plot.roles.filter(Boolean))];
  const categories = [
    ...roles.map((name) => ({name})),
    {name: 'not chosen', itemStyle: {color: '#b9bdc9'}},
  ];
  const data = plot.nodes.map((name, node) => ({
    id: String(node),
    name,
    category: plot.roles[node] ? roles.indexOf(plot.roles[node]) : roles.length,
    symbolSize: (plot.roles[node] ? 12 : 4) + Math.sqrt(degrees[node]),
    label: {show: Boolean(plot.roles[node]), position: 'right', formatter: () => name},
  }));
  return {
    legend: {data: categories.map((category) => category.name)},
    tooltip: {renderMode: 'richText', formatter: (item) => item.data.name ?? ''},
    series: [{
      type: 'graph',
      layout: 'force',
      roam: true,
      categories,
      data,
      links: plot.tails.map((tail, arc) => ({source: tail, target: plot.heads[arc]})),
      lineStyle: {color: '#c9ccd6', opacity: 0.6},
      force: {
        initLayout: 'circular',
        layoutAnimation: false,
        repulsion: Math.min(300, 9000 / data.length),
        edgeLength: Math.min(80, 500 / Math.sqrt(data.length)),
        gravity: 0.2,
      },
    }],
  };
}

for (const element of document.querySelectorAll('.plot')) {
  const plot = JSON.parse(element.nextElementSibling.textContent);
  const drawing = echarts.init(element, null, {renderer: 'svg'});
  const option = plot.kind === 'network' ? network(plot) : chart(plot);
  drawing.setOption({color: COLORS, animation: false, ...option});
  new ResizeObserver(() => drawing.resize()).observe(element);
}
