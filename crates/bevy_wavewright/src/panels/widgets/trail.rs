use bevy_egui::egui::{self, Pos2, Response, Ui};

/// Every point that the pointer has passed over in this frame with its button down, however quickly.
pub fn trail(ui: &Ui, response: &Response) -> Vec<Pos2> {
    let is_ours =
        response.is_pointer_button_down_on() || response.drag_stopped() || response.dragged();
    let mut last: Option<Pos2> = ui.data(|data| data.get_temp(response.id)).flatten();
    let mut points = Vec::new();
    for event in ui.input(|input| input.events.clone()) {
        let (to, is_down) = match event {
            egui::Event::PointerButton {
                pos,
                button: egui::PointerButton::Primary,
                pressed: true,
                ..
            } => {
                last = (response.rect.contains(pos) && (is_ours || response.contains_pointer()))
                    .then_some(pos);
                (pos, true)
            }
            egui::Event::PointerButton { pos, button: egui::PointerButton::Primary, .. } => {
                (pos, false)
            }
            egui::Event::PointerMoved(pos) => (pos, true),
            _ => continue,
        };
        if let Some(from) = last {
            let steps = from.distance(to).ceil().max(1.0);
            points.extend((1..=steps as u32).map(|step| from.lerp(to, step as f32 / steps)));
            last = is_down.then_some(to);
        }
    }
    ui.data_mut(|data| data.insert_temp(response.id, last));
    points
}
