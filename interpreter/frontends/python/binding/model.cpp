// Binds forecastle::Model. A run's output and log are stored, for Python to fetch afterwards.
#include "forecastle/model.hpp"

#include <mutex>

#include "frontends/python/binding/python_library.hpp"

namespace forecastle::frontends::python {
namespace {

struct RecordedModel {
  RecordedModel(const std::optional<std::string>& text, const std::filesystem::path& place,
                std::vector<std::filesystem::path> libraries, std::string solver, bool native_code,
                bool writing, bool reading, std::vector<PythonProcedure> procedures) {
    ModelOptions options{.library_files = std::move(libraries),
                         .solver = std::move(solver),
                         .allows_native_code = native_code,
                         .allows_writing = writing,
                         .allows_reading = reading,
                         .on_output = [this](std::string_view shown) { output += shown; },
                         .on_log = [this](std::string_view line) { log.emplace_back(line); },
                         .on_status =
                             [this](std::string_view line) {
                               const std::scoped_lock lock(status_lock);
                               status = line;
                             }};
    if (!procedures.empty())
      options.libraries.push_back(functions.emplace(std::move(procedures)).description());
    model = text ? Model::from_text(*text, std::move(options), place)
                 : Model::from_file(place, std::move(options));
  }

  /// Even reading a value must be interruptible, because its definition may take long to evaluate.
  void interruptibly(const std::function<void(Model&)>& work) {
    run_interruptibly([&] { work(*model); }, [&] { model->cancel(); });
  }

  /// `show` gets the solver's latest status. Returns the report, if one is wanted.
  std::string run(std::string_view procedure, bool reports, const nb::callable& show) {
    std::string html;
    const auto tick = [&] {
      std::unique_lock lock(status_lock);
      const std::string line = status;
      lock.unlock();
      show(line);
    };
    run_interruptibly(
        [&] {
          if (reports) {
            html = model->report(procedure);
          } else {
            model->run(procedure);
          }
        },
        [&] { model->cancel(); }, 0, tick);
    return html;
  }

  std::optional<PythonLibrary> functions;
  std::optional<Model> model;
  std::mutex status_lock;
  std::string status;
  std::string output;
  std::vector<std::string> log;
};

}  // namespace

void bind_model(nb::module_& module) {
  using Self = RecordedModel;
  nb::class_<Self>(module, "Model")
      .def(nb::init<const std::optional<std::string>&, const std::filesystem::path&,
                    std::vector<std::filesystem::path>, std::string, bool, bool, bool,
                    std::vector<PythonProcedure>>(),
           nb::arg().none(), nb::arg(), nb::arg(), nb::arg(), nb::arg(), nb::arg(), nb::arg(),
           nb::arg())
      .def("set_number", [](Self& self, std::string_view name,
                            double value) { self.model->set_number(name, value); })
      .def("set_text", [](Self& self, std::string_view name,
                          std::string_view text) { self.model->set_text(name, text); })
      .def("set_elements",
           [](Self& self, std::string_view name, const std::vector<std::string>& labels) {
             self.interruptibly([&](Model& model) { model.set_elements(name, labels); });
           })
      .def("set_values",
           [](Self& self, std::string_view name, const Array<double>& values) {
             self.interruptibly([&](Model& model) { model.set_values(name, span_of(values)); });
           })
      .def("set_table",
           [](Self& self, std::string_view name, std::vector<Column> columns) {
             self.interruptibly([&](Model& model) { model.set_table(name, std::move(columns)); });
           })
      .def("run", &Self::run)
      .def("cancel", [](Self& self) { self.model->cancel(); })
      .def("shape",
           [](Self& self, std::string_view name) {
             Model::Shape shape;
             self.interruptibly([&](Model& model) { shape = model.shape(name); });
             return std::tuple(shape.is_set, shape.holds_text, shape.extents);
           })
      .def("text",
           [](Self& self, std::string_view name) {
             std::string text;
             self.interruptibly([&](Model& model) { text = model.text(name); });
             return text;
           })
      .def("values",
           [](Self& self, std::string_view name) {
             std::vector<double> values;
             self.interruptibly([&](Model& model) { values = model.values(name); });
             return to_numpy(std::move(values));
           })
      .def("table",
           [](Self& self, std::string_view name, bool with_defaults) {
             std::vector<Column> columns;
             self.interruptibly([&](Model& model) {
               columns = model.table(
                   name, with_defaults ? Model::Rows::all : Model::Rows::without_defaults);
             });
             return columns;
           })
      .def("diagnostics", [](const Self& self) { return to_python(self.model->diagnostics()); })
      .def("take_output", [](Self& self) { return std::exchange(self.output, {}); })
      .def("take_log", [](Self& self) { return std::exchange(self.log, {}); });
}

}  // namespace forecastle::frontends::python
