import { nest } from './nest.js';
import core from '../node_modules/konva/lib/Core.js';
import rects from '../node_modules/konva/lib/shapes/Rect.js';

const { Group, Node } = core.default ?? core;
const leaf = new rects.Rect({ width: 1, height: 1, name: 'leaf' });
const root = nest(leaf, (inner) => new Group().add(inner));
leaf.isVisible();
leaf.isListening();
leaf.getAbsoluteOpacity();
leaf.getAbsoluteTransform();
leaf.getStage();
leaf.getLayer();
leaf.fire('click', {}, true);
root.x(1);
root.find('.leaf');
root.getClientRect();
Node.create(root.toJSON());
root.clone().destroy();
