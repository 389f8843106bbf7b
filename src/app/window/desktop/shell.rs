//! The event loop. It sleeps until something happens, and repaints only if that changed what is on show.

use std::rc::Rc;
use std::sync::Arc;
use std::time::{Duration, Instant};

use egui_glow::egui_winit;
use winit::application::ApplicationHandler;
use winit::dpi::LogicalSize;
use winit::event::WindowEvent;
use winit::event_loop::{ActiveEventLoop, ControlFlow, EventLoop};
use winit::window::{Fullscreen, WindowId};

use super::native::Native;
use super::{Desktop, habits};
use crate::app::window::host::Waker;
use crate::app::window::screen::Screen;
use crate::app::window::style;
use crate::app::window::viewer::{Start, Viewer};
use crate::{Error, Result, Size};

/// Where the driver does not wait for the monitor, this keeps an animation from taking all the processor.
const SHORTEST_FRAME: Duration = Duration::from_millis(14);

pub fn run(size: Option<Size>, start: Start) -> Result<()> {
    let events = EventLoop::new().map_err(|_| no_display(start.lesson.source()))?;
    let is_unheard = habits::leave_own_console();
    let proxy = events.create_proxy();
    // Sending fails only once the window has closed.
    let wake = Arc::new(move || proxy.send_event(()).unwrap_or_default());
    let mut shell = Shell { start: Some(start), size, wake, open: None, outcome: Ok(()) };
    events.run_app(&mut shell).map_err(|error| Error::Unsupported(format!("the display was lost: {error}")))?;
    if let (true, Err(error)) = (is_unheard, &shell.outcome) {
        habits::announce(error);
    }
    shell.outcome
}

fn no_display(scene: &std::path::Path) -> Error {
    let named = ["WAYLAND_DISPLAY", "DISPLAY"].into_iter().find_map(|name| {
        std::env::var(name).ok().filter(|value| !value.is_empty()).map(|value| format!("{name}={value} cannot be used"))
    });
    Error::Unsupported(format!(
        "there is no display to open a window on ({}). `mirrorball render {} -o picture.png` needs none.",
        named.unwrap_or("neither DISPLAY nor WAYLAND_DISPLAY is set".into()),
        scene.display()
    ))
}

struct Shell {
    /// Taken when the system is ready for a window.
    start: Option<Start>,
    size: Option<Size>,
    wake: Waker,
    open: Option<Open>,
    outcome: Result<()>,
}

struct Open {
    viewer: Viewer,
    input: egui_winit::State,
    title: String,
    updated: Instant,
    /// When the next update is wanted, if at all.
    due: Option<Instant>,
    awaits_paint: bool,
    covered: bool,
    /// The last size that it had while it did not fill the screen.
    own_size: Option<LogicalSize<u32>>,
    screen: Screen,
    native: Rc<Native>,
}

impl Shell {
    fn end(&mut self, events: &ActiveEventLoop, outcome: Result<()>) {
        self.outcome = outcome;
        events.exit();
    }
}

impl ApplicationHandler for Shell {
    fn resumed(&mut self, events: &ActiveEventLoop) {
        match self.start.take().map(|start| Open::new(events, self.size, start, self.wake.clone())) {
            Some(Ok(open)) => self.open = Some(open),
            Some(Err(error)) => self.end(events, Err(error)),
            None => {}
        }
    }

    fn user_event(&mut self, _: &ActiveEventLoop, (): ()) {
        self.open.iter_mut().for_each(Open::update_soon);
    }

    fn window_event(&mut self, events: &ActiveEventLoop, window: WindowId, event: WindowEvent) {
        // A window that got no context is heard of as it goes.
        let Some(open) = self.open.as_mut().filter(|open| open.native.window.id() == window) else { return };
        match &event {
            WindowEvent::CloseRequested => {
                open.viewer.ask_to_quit();
                return open.update_soon();
            }
            WindowEvent::Destroyed => return self.end(events, Ok(())),
            WindowEvent::RedrawRequested => {
                return open.paint().unwrap_or_else(|error| self.end(events, Err(error)));
            }
            // egui sees one state of the mouse a frame. After a slow one, a whole drag may be waiting, and would be lost.
            WindowEvent::MouseInput { .. } if open.due.is_some() => open.update(),
            WindowEvent::Occluded(covered) => open.covered = *covered,
            WindowEvent::Resized(size) => {
                let window = &open.native.window;
                if open.native.size().is_some() && !window.is_maximized() && window.fullscreen().is_none() {
                    open.own_size = Some(size.to_logical(window.scale_factor()));
                }
                // Some systems hold the event loop for as long as an edge is dragged, and send only these.
                window.request_redraw();
            }
            _ => {}
        }
        if open.input.on_window_event(&open.native.window, &event).repaint {
            open.update_soon();
        }
        if matches!(event, WindowEvent::MouseInput { .. }) {
            open.update();
        }
    }

    fn about_to_wait(&mut self, events: &ActiveEventLoop) {
        // A window that has been destroyed cannot be asked its size.
        let Some(open) = self.open.as_mut().filter(|_| !events.exiting()) else { return };
        if open.next_update().is_some_and(|due| due <= Instant::now()) {
            open.update();
        }
        events.set_control_flow(open.next_update().map_or(ControlFlow::Wait, ControlFlow::WaitUntil));
        if open.viewer.quits {
            events.exit();
        }
    }

    fn exiting(&mut self, _: &ActiveEventLoop) {
        // GL objects must go while there is still a display.
        let own_size = self.open.take().and_then(|open| open.own_size);
        // `--size` is for this run alone.
        own_size.filter(|_| self.size.is_none()).into_iter().for_each(habits::remember_size);
    }
}

impl Open {
    fn new(events: &ActiveEventLoop, size: Option<Size>, start: Start, wake: Waker) -> Result<Self> {
        let (native, screen) = Native::open(events, size)?;
        let (context, window, side) = (style::context(), &native.window, screen.largest_texture());
        let scale = Some(window.scale_factor() as f32);
        eprintln!("drawing on {}", screen.gl.driver());
        let host = Rc::new(Desktop { window: Arc::downgrade(window), wake });
        Ok(Self {
            viewer: Viewer::new(screen.gl.clone(), start, host)?,
            input: egui_winit::State::new(context, egui::ViewportId::ROOT, window, scale, None, Some(side)),
            title: String::new(),
            updated: Instant::now(),
            due: Some(Instant::now()),
            awaits_paint: false,
            covered: false,
            own_size: None,
            screen,
            native,
        })
    }

    fn update_soon(&mut self) {
        self.due = Some(self.updated + SHORTEST_FRAME);
    }

    fn next_update(&self) -> Option<Instant> {
        self.due.filter(|_| !self.awaits_paint && !self.covered)
    }

    /// Takes the input, draws what it has changed, and asks for a repaint if anything looks different.
    fn update(&mut self) {
        (self.updated, self.due) = (Instant::now(), None);
        // A window that comes back says so with an event.
        let Some(_) = self.native.size() else { return };
        let context = self.input.egui_ctx().clone();
        let input = self.input.take_egui_input(&self.native.window);
        let mut output = context.run_ui(input, |ui| self.viewer.show(ui));
        self.awaits_paint |= self.screen.take(&context, &mut output, &self.viewer);

        let window = &self.native.window;
        self.input.handle_platform_output(window, output.platform_output);
        let delay = output.viewport_output.values().map(|viewport| viewport.repaint_delay).min();
        self.due = delay.and_then(|delay| Instant::now().checked_add(delay));
        self.due = self.due.map(|due| due.max(self.updated + SHORTEST_FRAME));
        if self.viewer.title() != self.title {
            self.title = self.viewer.title();
            window.set_title(&self.title);
        }
        if std::mem::take(&mut self.viewer.toggles_fullscreen) {
            window.set_fullscreen(window.fullscreen().is_none().then_some(Fullscreen::Borderless(None)));
        }
        if self.awaits_paint {
            window.request_redraw();
        }
    }

    fn paint(&mut self) -> Result<()> {
        // Unasked for, it comes of a resize or an uncovering, which the layout must catch up with.
        if !self.awaits_paint {
            self.update();
        }
        self.awaits_paint = false;
        let Some(size) = self.native.size() else { return Ok(()) };
        self.native.show(|| self.screen.paint(self.input.egui_ctx(), &mut self.viewer, size))
    }
}
