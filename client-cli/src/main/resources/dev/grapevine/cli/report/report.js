// Draws each plot of a report from the JSON beside it. See Plot.java for the data.
'use strict';

const COLORS = ['#6b2d90', '#1b9e77', '#d95f02', '#2c7fb8', '#e7298a', '#8c6d1f', '#666666'];
const GRAY = '#8b90a0';
const GRID = {left: 12, right: 28, top: 56, bottom: 28, containLabel: true};

const number = (value) => value.toLocaleString('en-US', {maximumSignificantDigits: 4});
const percent = (value) => `${number(100 * value)}%`;
const formatOf = (axis) => (axis.scale === 'percent' ? percent : number);

// Every bar keeps its name if slanting the names makes the room for them.
function slanted(plot, width) {
  const longest = Math.max(0, ...plot.x.names.map((name) => Math.min(name.length, 14)));
  const room = (width - 80) / plot.x.names.length;
  return plot.kind === 'bar' && 7 * longest + 6 > room && room >= 16;
}

function axis(spec, placement, slant) {
  const common = {name: spec.label, nameTextStyle: {align: 'left'}, ...placement};
  if (spec.scale === 'names') {
    const axisLabel = {width: 110, overflow: 'truncate', ...(slant ? {rotate: 45, interval: 0} : {hideOverlap: true})};
    return {...common, ...(slant && {name: ''}), type: 'category', data: spec.names, axisLabel};
  }
  return {
    ...common,
    type: spec.scale === 'log' ? 'log' : 'value',
    scale: spec.scale === 'fitted',
    minInterval: spec.scale === 'count' ? 1 : 0,
    axisLabel: {formatter: formatOf(spec), hideOverlap: true},
  };
}

const marked = (value, word) => ({
  value,
  itemStyle: {color: COLORS[2]},
  label: {show: true, position: 'top', formatter: () => word},
});

function chart(plot, element) {
  return {
    grid: GRID,
    legend: {show: plot.series.length > 1, type: 'scroll', itemWidth: 16, itemHeight: 9},
    // Rich text is drawn and never parsed as HTML, so names stay text.
    tooltip: {trigger: 'axis', renderMode: 'richText', valueFormatter: formatOf(plot.y)},
    xAxis: axis(plot.x, {nameLocation: 'middle', nameGap: 28, nameTextStyle: {}}, slanted(plot, element.clientWidth)),
    yAxis: axis(plot.y, {}),
    series: plot.series.map((series) => ({
      name: series.name,
      type: plot.kind,
      data: series.points.map((value) => (value[0] === plot.marked ? marked(value, plot.mark) : value)),
      symbolSize: 6,
      barMaxWidth: 48,
      showSymbol: series.points.length <= 30,
      ...(plot.apart && {color: series.name === plot.apart ? GRAY : COLORS[0]}),
    })),
  };
}

// In the order of the legend. Shapes tell the roles apart for those who cannot tell the colors.
const LOOKS = {
  'chosen': {color: COLORS[0], symbol: 'diamond', size: 22},
  'also chosen': {color: '#e7298a', symbol: 'rect', size: 14},
  'given': {color: '#1f2430', symbol: 'diamond', size: 18},
  'source': {color: '#c81e2d', symbol: 'triangle', size: 17},
  'large change': {color: '#08519c', symbol: 'circle', size: 11},
  'medium change': {color: '#4292c6', symbol: 'circle', size: 10},
  'small change': {color: '#a6cee9', symbol: 'circle', size: 9},
  'at risk': {color: '#f39a3d', symbol: 'circle', size: 9},
  'plain': {color: '#c3c6d0', symbol: 'circle', size: 7},
};
const MARGIN = {left: 24, right: 60, top: 64, bottom: 20};

// ECharts lets a force layout run past the edges, so it is made out of sight and then fitted.
function places(plot, width, height) {
  const scratch = echarts.init(document.createElement('div'), null, {renderer: 'svg', width, height});
  scratch.setOption({
    animation: false,
    series: [{
      type: 'graph',
      layout: 'force',
      data: plot.nodes.map((node, index) => ({id: String(index)})),
      links: plot.links.map(([source, target]) => ({source, target})),
      force: {initLayout: 'circular', layoutAnimation: false, repulsion: 60, edgeLength: 18, gravity: 0.25},
    }],
  });
  const laidOut = scratch.getModel().getSeriesByIndex(0).getData();
  const points = plot.nodes.map((node, index) => laidOut.getItemLayout(index));
  scratch.dispose();
  const fitted = (side, length) => {
    const values = points.map((point) => point[side]);
    const least = Math.min(...values);
    const span = Math.max(...values) - least || 1;
    return values.map((value) => (length * (value - least)) / span);
  };
  return {x: fitted(0, width), y: fitted(1, height)};
}

function network(plot, element) {
  const width = element.clientWidth - MARGIN.left - MARGIN.right;
  const height = element.clientHeight - MARGIN.top - MARGIN.bottom;
  const {x, y} = places(plot, width, height);
  const order = Object.keys(LOOKS);
  const byLook = [...plot.nodes].sort((a, b) => order.indexOf(a.look) - order.indexOf(b.look));
  const legend = new Map(byLook.map((node) => [node.legend, LOOKS[node.look]]));
  const names = [...legend.keys()];
  const data = plot.nodes.map((node, index) => ({
    id: String(index),
    x: x[index],
    y: y[index],
    category: names.indexOf(node.legend),
    // A formatter keeps a name from being read as a template.
    label: {show: Boolean(node.label), formatter: () => node.label},
  }));
  return {
    legend: {
      data: names.map((name) => ({name, icon: legend.get(name).symbol})),
      itemWidth: 14,
      itemGap: 16,
    },
    tooltip: {
      renderMode: 'richText',
      formatter: (item) => (item.dataType === 'node' ? plot.nodes[item.data.id].details.join('\n') : ''),
    },
    series: [{
      type: 'graph',
      layout: 'none',
      ...MARGIN,
      roam: true,
      categories: [...legend].map(([name, look]) => ({
        name,
        symbol: look.symbol,
        symbolSize: look.size,
        itemStyle: {color: look.color, borderColor: '#fff', borderWidth: 0.8},
      })),
      data,
      links: plot.links.map(([source, target]) => ({source, target})),
      label: {position: 'right', distance: 2, color: '#1f2430', fontWeight: 'bold', textBorderColor: '#fff', textBorderWidth: 3},
      labelLayout: {hideOverlap: true},
      lineStyle: {color: '#c9ccd6', opacity: 0.7},
      emphasis: {focus: 'adjacency'},
    }],
  };
}

for (const element of document.querySelectorAll('.plot')) {
  const plot = JSON.parse(element.nextElementSibling.textContent);
  const drawing = echarts.init(element, null, {renderer: 'svg'});
  const option = plot.kind === 'network' ? network(plot, element) : chart(plot, element);
  drawing.setOption({color: COLORS, animation: false, ...option});
  new ResizeObserver(() => drawing.resize()).observe(element);
}
